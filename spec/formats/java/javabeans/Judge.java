import java.awt.*;
import java.beans.*;
import java.io.*;
import java.lang.reflect.*;
import java.nio.file.*;
import java.util.*;
import java.util.List;
import java.util.concurrent.*;
import javax.swing.*;

/** `write FOLDER` has XMLEncoder write samples; `show FILE...` prints a line of what XMLDecoder makes of each. */
public class Judge {
  public enum Mode { SLOW, FAST }

  public static class Bean {
    public static final Bean NONE = new Bean();
    public static String log = "";
    public int count;
    public List<Object> notes = new ArrayList<>();
    private boolean flag;
    private byte tiny;
    private short small;
    private char letter;
    private int whole = 7;
    private long big;
    private float ratio;
    private double real;
    private String text, url;
    private Object any;
    private Mode mode;
    private Bean peer;
    private int[] slots = {1, 2, 3};
    private List<Object> items = new ArrayList<>(List.of("first"));
    private Map<Object, Object> table = new HashMap<>(Map.of("kept", new ArrayList<>(), "gone", 1));

    public boolean isFlag() { return flag; }
    public void setFlag(boolean value) { flag = value; }
    public byte getTiny() { return tiny; }
    public void setTiny(byte value) { tiny = value; }
    public short getSmall() { return small; }
    public void setSmall(short value) { small = value; }
    public char getLetter() { return letter; }
    public void setLetter(char value) { letter = value; }
    public int getWhole() { return whole; }
    public void setWhole(int value) { whole = value; }
    public long getBig() { return big; }
    public void setBig(long value) { big = value; }
    public float getRatio() { return ratio; }
    public void setRatio(float value) { ratio = value; }
    public double getReal() { return real; }
    public void setReal(double value) { real = value; }
    public String getText() { return text; }
    public void setText(String value) { text = value; }
    public String getURL() { return url; }
    public void setURL(String value) { url = value; }
    public Object getAny() { return any; }
    public void setAny(Object value) { any = value; }
    public Mode getMode() { return mode; }
    public void setMode(Mode value) { mode = value; }
    public Bean getPeer() { return peer; }
    public void setPeer(Bean value) { peer = value; }
    public int[] getSlots() { return slots; }
    public void setSlots(int[] value) { slots = value; }
    public int getSlots(int index) { return slots[index]; }
    public void setSlots(int index, int value) { slots[index] = value; }
    public List<Object> getItems() { return items; }
    public void setItems(List<Object> value) { items = value; }
    public Map<Object, Object> getTable() { return table; }
    public void setTable(Map<Object, Object> value) { table = value; }
    public void mark(Object... values) { notes.add(text + Arrays.toString(values)); }
    public Bean spawn() { Bean child = new Bean(); notes.add(child); return child; }
    public static void record(String entry) { log += entry; }
  }

  public static class Money {
    private final long cents;
    private final String currency;
    private String note = "";

    @ConstructorProperties({"cents", "currency"})
    public Money(long cents, String currency) { this.cents = cents; this.currency = currency; }
    public long getCents() { return cents; }
    public String getCurrency() { return currency; }
    public String getNote() { return note; }
    public void setNote(String value) { note = value; }
  }

  /** Notices when it is called, and what its arguments hold then. One of its setters stores a copy. */
  public static class Witness extends Bean {
    public Witness() {}
    public Witness(Object seen) throws Exception { look(seen); }
    public void look(Object seen) throws Exception { log += show(seen, new IdentityHashMap<>()).hashCode() + ";"; }
    public void setStamp(int value) { setWhole(value + 100 * getItems().size() + 1000 * notes.size()); }
    public void setCopy(List<Object> value) { copy = new ArrayList<>(value); notes.add(copy); }
    public List<Object> getCopy() { return copy; }
    private List<Object> copy = new ArrayList<>();
  }

  /** Its setter fails unless the items are there already. */
  public static class Choice extends ArrayList<Object> {
    public void setSelected(int index) { add("selected " + get(index)); }
  }

  static <T> T with(T value, java.util.function.Consumer<T> change) {
    change.accept(value);
    return value;
  }

  @SuppressWarnings("unchecked")
  static Map<String, Object[]> samples() {
    Map<String, Object[]> all = new LinkedHashMap<>();
    List<Object> mixed = Arrays.asList(1, 1L, 1f, 1d, (short) 1, (byte) 1, '1', "1", true, null);
    all.put("scalars", new Object[] {
      Byte.MIN_VALUE, Short.MAX_VALUE, Integer.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE, 0.1f, Float.MIN_VALUE,
      Float.MAX_VALUE, -0.0, 1e21, 1e-4, Double.MIN_VALUE, Double.NaN, Float.NEGATIVE_INFINITY, 'x', ' ', '\0', '\n',
      '\r', '<', '\ud800', "", " ", "a\r\nb\t<&>\"']]>", "\0a\u001b\uffff\udc00", "caf\u00e9 \ud83d\ude00\u0085\u2028", null,
      false, String.class, int.class, int[][].class, Bean[].class, void.class});
    all.put("properties", new Object[] {with(new Bean(), it -> {
      it.flag = true; it.tiny = -3; it.small = 300; it.letter = 'q'; it.whole = 0; it.big = 1L << 60; it.ratio = 2;
      it.real = 3; it.text = "hello"; it.url = "u"; it.any = 5L; it.mode = Mode.FAST; it.count = 4;
    })});
    all.put("getters", new Object[] {
      with(new Bean(), it -> {
        it.items.add(2f); it.slots[1] = 9; it.table.remove("gone"); it.notes.add(it); it.any = it.items;
        ((List<Object>) it.table.get("kept")).add(8L);
      }),
      with(new Bean(), it -> it.items.clear()),
      with(new Bean(), it -> { it.items.set(0, "other"); it.items.add(3); })});
    Bean first = new Bean(), second = new Bean();
    first.peer = second; second.peer = first; second.any = second;
    all.put("cycles", new Object[] {first, second, with(new Object[2], it -> { it[0] = it; it[1] = first; })});
    all.put("lists", new Object[] {
      new ArrayList<>(mixed), new LinkedList<>(mixed), new Vector<>(List.of(1f, 2f)), with(new Stack<>(), it -> it.push(1L)),
      new ArrayDeque<>(List.of('a')), new ConcurrentLinkedQueue<>(List.of(2d)), new PriorityQueue<>(List.of(3, 1, 2))});
    all.put("sets", new Object[] {new LinkedHashSet<>(mixed), new HashSet<>(List.of(1, 2)), new TreeSet<>(List.of("b", "a"))});
    all.put("maps", new Object[] {
      with(new LinkedHashMap<>(), it -> { for (Object key : mixed) it.put(key, key); }), new TreeMap<>(Map.of(1L, 2f)),
      new Hashtable<>(Map.of("a", Mode.SLOW)), with(new Properties(), it -> it.put("__proto__", "v")),
      new ConcurrentHashMap<>(Map.of(Mode.FAST, new int[] {1}))});
    all.put("wrappers", new Object[] {
      Collections.emptyList(), Collections.emptySet(), Collections.emptyMap(), Collections.singleton(1L),
      Collections.singletonList(2f), Collections.singletonMap('k', 3d), Collections.unmodifiableList(new ArrayList<>(mixed)),
      Collections.unmodifiableSortedSet(new TreeSet<>(List.of(1))), Collections.synchronizedMap(new HashMap<>(Map.of(1, 2L))),
      Collections.unmodifiableCollection(new ArrayList<>(List.of("c")))});
    all.put("enums", new Object[] {Mode.FAST, Mode.FAST, TimeUnit.DAYS});
    all.put("arrays", new Object[] {
      new boolean[] {false, true}, new byte[] {-128, 0, 127}, new char[] {'a', 0, '\uffff'}, new short[] {-1}, new int[0],
      new long[] {Long.MIN_VALUE}, new float[] {0.1f, -0f, Float.NaN}, new double[] {0, 1e300}, new String[] {null, "s"},
      new Long[] {1L, null}, new Number[] {1, 1f}, mixed.toArray(), new int[][] {{1}, null, {}}, new Mode[][] {{Mode.SLOW}}});
    all.put("dates", new Object[] {
      new Date(-1), new java.sql.Date(86400000), new java.sql.Time(1000), with(new java.sql.Timestamp(5000), it -> it.setNanos(123456789))});
    all.put("constructors", new Object[] {with(new Money(250, "EUR"), it -> it.note = "tip"), java.net.URI.create("urn:a:b")});
    all.put("awt", new Object[] {
      new Point(1, 2), new Dimension(3, 4), new Rectangle(5, 6, 7, 8), new Insets(1, 2, 3, 4), new Color(1, 2, 3, 4), Color.RED,
      new Font("Serif", Font.BOLD, 11), new BasicStroke(2f), with(new GridBagConstraints(), it -> { it.weightx = 1; it.insets.top = 5; }),
      new java.awt.geom.AffineTransform(1, 2, 3, 4, 5, 6), KeyStroke.getKeyStroke("ctrl S")});
    var summer = java.time.ZonedDateTime.of(2024, 10, 27, 2, 30, 0, 1, java.time.ZoneId.of("Europe/Paris"));
    all.put("times", new Object[] {summer, summer.withLaterOffsetAtOverlap(), summer});
    JLabel label = new JLabel("Name");
    JButton button = new JButton("Clear");
    button.addActionListener(EventHandler.create(java.awt.event.ActionListener.class, label, "text", "actionCommand"));
    all.put("swing", new Object[] { with(new JPanel(new BorderLayout()), it -> {
      it.add(label, BorderLayout.NORTH);
      it.add(button, BorderLayout.SOUTH);
      it.add(with(new JTabbedPane(), tabs -> tabs.addTab("One", new JLabel("Page"))));
      it.setBorder(BorderFactory.createEmptyBorder(1, 2, 3, 4));
    })});
    return all;
  }

  static byte[] encode(Object owner, Object... values) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (XMLEncoder encoder = new XMLEncoder(bytes)) {
      encoder.setExceptionListener(exception -> { throw new IllegalStateException(exception); });
      encoder.setPersistenceDelegate(java.time.ZonedDateTime.class, new PersistenceDelegate() {
        protected Expression instantiate(Object time, Encoder out) {
          return new Expression(time, time.getClass(), "parse", new Object[] {time.toString()});
        }
      });
      if (owner != null) {
        encoder.setOwner(owner);
        encoder.writeStatement(new Statement(owner, "setText", new Object[] {"owned"}));
      }
      for (Object value : values) encoder.writeObject(value);
    }
    return bytes.toByteArray();
  }

  /** Classes, values and sharing. Of a bean, only the fields that differ from a new one's. */
  static String show(Object value, Map<Object, Integer> seen) throws Exception {
    if (value == null) return "null";
    String name = value.getClass().getTypeName().replaceAll("^java\\.(lang|util)\\.|^Judge\\$", "");
    if (value instanceof Number || value instanceof Character || value instanceof String || value instanceof Boolean
        || value instanceof Enum || value instanceof Class) {
      StringBuilder text = new StringBuilder();
      for (char unit : value.toString().toCharArray()) text.append(unit < ' ' || unit > '~' ? "\\" + (int) unit : unit);
      return name + "(" + text + ")";
    }
    if (value == Bean.NONE) return "NONE";
    if (seen.containsKey(value)) return "#" + seen.get(value);
    seen.put(value, seen.size());
    StringJoiner parts = new StringJoiner(" ", name + "[", "]");
    if (value instanceof Date date) parts.add(date.getTime() + (date instanceof java.sql.Timestamp stamp ? "+" + stamp.getNanos() : ""));
    else if (value instanceof Collection<?> items) for (Object item : items) parts.add(show(item, seen));
    else if (value instanceof Map<?, ?> map) {
      for (var entry : map.entrySet()) parts.add(show(entry.getKey(), seen) + "=" + show(entry.getValue(), seen));
    } else if (value.getClass().isArray()) {
      for (int at = 0; at < Array.getLength(value); at++) parts.add(show(Array.get(value, at), seen));
    } else if (value instanceof Bean || value instanceof Money) {
      for (Field field : (value instanceof Bean ? Bean.class : Money.class).getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers())) continue;
        field.setAccessible(true);
        String shown = show(field.get(value), seen);
        boolean isUsual = value instanceof Bean && shown.equals(show(field.get(new Bean()), new IdentityHashMap<>()));
        if (!isUsual) parts.add(field.getName() + ":" + shown);
      }
    } else if (value instanceof java.util.function.Supplier<?> stub) {
      for (Object call : (List<?>) stub.get()) parts.add(show(call, seen));
    } else if (value instanceof java.time.temporal.Temporal || value instanceof java.time.ZoneId) parts.add(value.toString());
    else if (value instanceof JComponent part) {
      // XMLEncoder's own text for Swing differs from run to run.
      if (part instanceof JButton button) button.doClick(0);
      if (part instanceof JLabel label) parts.add(label.getText());
      if (part instanceof JTabbedPane tabs) parts.add(tabs.getTitleAt(0));
      parts.add(part.getInsets().toString());
      for (int at = part.getComponentCount() - 1; at >= 0; at--) {
        if (part.getLayout() instanceof BorderLayout layout) parts.add("" + layout.getConstraints(part.getComponent(at)));
        parts.add(show(part.getComponent(at), seen));
      }
    } else if (value instanceof Rectangle || value instanceof File) parts.add(value.toString());
    else parts.add(new String(encode(null, value), "UTF-8").replaceAll("\\s+", " "));
    return parts.toString();
  }

  static String decode(Path file) throws Exception {
    List<String> shown = new ArrayList<>();
    List<Object> values = new ArrayList<>();
    Object owner = Class.forName(System.getProperty("owner", "Judge$Bean")).getConstructor().newInstance();
    Bean.log = "";
    try (XMLDecoder decoder = new XMLDecoder(Files.newInputStream(file), owner, it -> shown.add("EXCEPTION " + it))) {
      while (true) values.add(decoder.readObject());
    } catch (ArrayIndexOutOfBoundsException end) {
      // This is how XMLDecoder says that no value is left.
    }
    Map<Object, Integer> seen = new IdentityHashMap<>();
    for (Object value : values) shown.add(show(value, seen));
    String ownerShown = show(owner, seen);
    if (!ownerShown.equals("Bean[]")) shown.add("owner:" + ownerShown);
    if (!Bean.log.isEmpty()) shown.add("log:" + Bean.log);
    return String.join(" ", shown).replace('\n', ' ');
  }

  static void run(String[] args) throws Exception {
    if (args[0].equals("write")) {
      for (var sample : samples().entrySet()) {
        Files.write(Path.of(args[1], sample.getKey() + ".xml"), encode(null, sample.getValue()));
      }
      Bean owner = new Bean();
      Files.write(Path.of(args[1], "owner.xml"), encode(owner, with(new Bean(), it -> it.peer = owner)));
    } else for (int at = 1; at < args.length; at++) System.out.println(decode(Path.of(args[at])));
  }

  public static void main(String[] args) throws Exception {
    FutureTask<Void> task = new FutureTask<>(() -> { run(args); return null; });
    // For the long chain, which `show` follows by recursion.
    new Thread(null, task, "judge", 1 << 28).start();
    task.get();
    System.exit(0);
  }
}
