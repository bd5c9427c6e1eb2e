import java.io.*;
import java.util.*;

/** Prints, a line each, Base64 of the serial form of an array of each primitive type. */
public class Serialized {
  public static void main(String[] args) throws IOException {
    Object[] arrays = {
      Arrays.copyOf(new boolean[] {true}, 20),
      Arrays.copyOf(new byte[] {-2}, 20),
      Arrays.copyOf(new char[] {'\u20ac'}, 20),
      Arrays.copyOf(new short[] {-2}, 20),
      Arrays.copyOf(new int[] {-2}, 20),
      Arrays.copyOf(new long[] {Long.MIN_VALUE + 1}, 20),
      Arrays.copyOf(new float[] {0.1f}, 20),
      Arrays.copyOf(new double[] {0.1}, 20),
    };
    for (Object array : arrays) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(array);
      }
      System.out.println(array.getClass().getComponentType() + " " + Base64.getEncoder().encodeToString(bytes.toByteArray()));
    }
  }
}
