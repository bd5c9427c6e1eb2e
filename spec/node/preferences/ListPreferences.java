import java.io.FileInputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.prefs.Preferences;

/** Imports each file by itself, and prints a line of what it holds: URL-encoded pairs of a node, a NUL and a key, and a value. */
public class ListPreferences {
  public static void main(String[] files) throws Exception {
    Preferences root = Preferences.userRoot();
    for (String file : files) {
      try (FileInputStream input = new FileInputStream(file)) {
        Preferences.importPreferences(input);
      }
      System.out.print("file");
      list(root);
      System.out.println();
      root.clear();
      for (String child : root.childrenNames()) root.node(child).removeNode();
    }
  }

  private static void list(Preferences node) throws Exception {
    for (String key : node.keys()) {
      System.out.print(" " + encode(node.absolutePath().substring(1) + "\0" + key) + "=" + encode(node.get(key, null)));
    }
    for (String child : node.childrenNames()) list(node.node(child));
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }
}
