import java.io.FileInputStream;
import java.util.prefs.Preferences;

/** Imports files, notes what its typed getters see in the node "ours", and prints an export of it all. */
public class ImportPreferences {
  public static void main(String[] files) throws Exception {
    for (String file : files) {
      try (FileInputStream input = new FileInputStream(file)) {
        Preferences.importPreferences(input);
      }
    }
    Preferences ours = Preferences.userRoot().node("ours");
    ours.put("seen", ours.getInt("int", 0) + " " + ours.getDouble("double", 0) + " " + ours.getLong("long", 0)
        + " " + ours.getBoolean("boolean", false) + " " + ours.getByteArray("bytes", null)[1]);
    Preferences.userRoot().exportSubtree(System.out);
  }
}
