import java.io.*;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import org.apache.uima.UIMAFramework;
import org.apache.uima.cas.*;
import org.apache.uima.cas.impl.*;
import org.apache.uima.cas.text.AnnotationFS;
import org.apache.uima.util.*;

/**
 * Apache UIMA's verdict on XMI files. Each line of input is a command, its words parted by tabs, and each
 * answer ends in a NUL:
 *
 * <pre>
 * load    TYPES XMI          what a strict reader finds
 * lenient TYPES XMI          what a lenient reader finds
 * merge   TYPES XMI DELTA    what it finds after merging the delta
 * answer  TYPES XMI DELTA    the same, for a delta to the document that `write` gives
 * edit    TYPES XMI DELTA    changes the CAS, writes that delta, and says what it then holds
 * apply   TYPES XMI EDITS    what it holds after making these edits itself; see `apply`
 * write   TYPES XMI [NARROW] the CAS as XMI, through the narrower type system if there is one
 * </pre>
 */
public class Judge {
  private final CAS cas;
  private XmiSerializationSharedData ids = new XmiSerializationSharedData();

  public static void main(String[] arguments) throws Exception {
    var out = new PrintStream(System.out, false, StandardCharsets.UTF_8);
    var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = in.readLine()) != null; out.print('\0')) {
      try {
        out.print(answer(line.split("\t")));
      } catch (Exception refusal) {
        out.print("REFUSED " + refusal);
      }
    }
    out.flush();
  }

  private static String answer(String[] words) throws Exception {
    var judge = new Judge(words[1], words[2], words[0].equals("lenient"));
    switch (words[0]) {
      case "merge" -> judge.merge(words[3]);
      case "edit" -> judge.edit(words[3]);
      case "apply" -> Arrays.stream(words).skip(3).forEach(judge::apply);
      case "answer" -> {
        judge.write(null);
        judge.merge(words[3]);
      }
      case "write" -> {
        return judge.write(words.length > 3 ? emptyCas(words[3]).getTypeSystem() : null);
      }
      default -> {}
    }
    return judge.describe();
  }

  private Judge(String types, String xmi, boolean isLenient) throws Exception {
    cas = emptyCas(types);
    XmiCasDeserializer.deserialize(bytesOf(xmi), cas, isLenient, ids);
  }

  private static CAS emptyCas(String types) throws Exception {
    var description = UIMAFramework.getXMLParser().parseTypeSystemDescription(new XMLInputSource(types));
    return CasCreationUtils.createCas(description, null, null);
  }

  private static InputStream bytesOf(String file) throws IOException {
    return new ByteArrayInputStream(Files.readAllBytes(Path.of(file)));
  }

  /** With IDs of UIMA's own choosing. */
  private String write(TypeSystem filter) throws Exception {
    var xmi = new ByteArrayOutputStream();
    ids = new XmiSerializationSharedData();
    XmiCasSerializer.serialize(cas, filter, xmi, false, ids);
    return xmi.toString(StandardCharsets.UTF_8);
  }

  private void merge(String delta) throws Exception {
    XmiCasDeserializer.deserialize(bytesOf(delta), cas, false, ids, ids.getMaxXmiId(), AllowPreexistingFS.allow);
  }

  private void edit(String delta) throws Exception {
    Marker marker = cas.createMarker();
    List<FeatureStructure> members = membersOf(cas);
    AnnotationFS added = cas.createAnnotation(cas.getAnnotationType(), 1, 3);
    cas.addFsToIndexes(added);
    for (FeatureStructure member : members) change(member, added);
    // Loading would bring the document's own annotation back.
    TypeSystem types = cas.getTypeSystem();
    members.removeIf(member -> types.subsumes(types.getType(CAS.TYPE_NAME_DOCUMENT_ANNOTATION), member.getType()));
    if (!members.isEmpty()) cas.removeFsFromIndexes(members.get(0));
    cas.createView("from Java").setDocumentText("caf\u00e9\r\n");
    try (var out = new FileOutputStream(delta)) {
      XmiCasSerializer.serialize(cas, null, out, false, ids, marker);
    }
  }

  private void change(FeatureStructure record, AnnotationFS added) {
    if (record instanceof IntArrayFS array && array.size() > 0) array.set(0, 77);
    if (record instanceof ArrayFS array && array.size() > 0) array.set(0, added);
    for (Feature feature : record.getType().getFeatures()) {
      if (feature.getDomain().getName().matches("uima\\.(cas\\..*|tcas\\.Annotation)")) continue;
      switch (feature.getRange().getName()) {
        case "uima.cas.String" -> record.setStringValue(feature, record.getStringValue(feature) == null ? "<new>" : null);
        case "uima.cas.Integer" -> record.setIntValue(feature, record.getIntValue(feature) + 1);
        case "uima.cas.Long" -> record.setLongValue(feature, Long.MIN_VALUE);
        case "uima.cas.Float" -> record.setFloatValue(feature, 1e-5f / 3);
        case "uima.tcas.Annotation" -> record.setFeatureValue(feature, added);
        case "uima.cas.StringArray" -> record.setFeatureValue(feature, null);
        case "uima.cas.IntegerArray" -> record.setFeatureValue(feature, cas.createIntArrayFS(4));
        default -> {}
      }
    }
  }

  /**
   * One edit, as words parted by blanks. A record is its ID, and other values are URL-encoded after a `=`.
   *
   * <pre>
   * set    RECORD FEATURE VALUE    `null`, a record or a primitive
   * items  RECORD FEATURE ITEMS    a new array or list
   * slot   ARRAY INDEX VALUE
   * add    SOFA BEGIN END          a new annotation
   * remove SOFA RECORD
   * </pre>
   */
  private void apply(String edit) {
    String[] words = edit.split(" ");
    FeatureStructure record = recordOf(words[1]);
    switch (words[0]) {
      case "set" -> set(record, words[2], words[3]);
      case "items" -> {
        Feature feature = record.getType().getFeatureByBaseName(words[2]);
        record.setFeatureValue(feature, collectionOf(feature.getRange(), Arrays.copyOfRange(words, 3, words.length)));
      }
      case "slot" -> setSlot(record, Integer.parseInt(words[2]), words[3]);
      case "add" -> {
        CAS view = cas.getView((SofaFS) record);
        view.addFsToIndexes(view.createAnnotation(cas.getAnnotationType(), Integer.parseInt(words[2]), Integer.parseInt(words[3])));
      }
      case "remove" -> cas.getView((SofaFS) record).removeFsFromIndexes(recordOf(words[2]));
      default -> throw new IllegalArgumentException(edit);
    }
  }

  private FeatureStructure recordOf(String id) {
    return id.equals("null") ? null : cas.getLowLevelCAS().ll_getFSForRef(ids.getFsAddrForXmiId(Integer.parseInt(id)));
  }

  private static String textOf(String word) {
    return word.equals("null") ? null : URLDecoder.decode(word.substring(1), StandardCharsets.UTF_8);
  }

  private void set(FeatureStructure record, String name, String word) {
    Feature feature = record.getType().getFeatureByBaseName(name);
    if (feature.getRange().isPrimitive()) record.setFeatureValueFromString(feature, textOf(word));
    else record.setFeatureValue(feature, recordOf(word));
  }

  private void setSlot(FeatureStructure array, int index, String word) {
    if (array instanceof ArrayFS records) records.set(index, recordOf(word));
    else if (array instanceof LongArrayFS longs) longs.set(index, Long.parseLong(textOf(word)));
    else if (array instanceof DoubleArrayFS doubles) doubles.set(index, Double.parseDouble(textOf(word)));
    else if (array instanceof ShortArrayFS shorts) shorts.set(index, Short.parseShort(textOf(word)));
    else if (array instanceof ByteArrayFS bytes) bytes.set(index, Byte.parseByte(textOf(word)));
    else if (array instanceof BooleanArrayFS flags) flags.set(index, Boolean.parseBoolean(textOf(word)));
    else ((CommonArrayFS) array).copyFromArray(new String[] {textOf(word)}, 0, index, 1);
  }

  private FeatureStructure collectionOf(Type range, String[] items) {
    if (range.isArray()) {
      int size = items.length;
      FeatureStructure array = switch (range.getShortName()) {
        case "BooleanArray" -> cas.createBooleanArrayFS(size);
        case "ByteArray" -> cas.createByteArrayFS(size);
        case "ShortArray" -> cas.createShortArrayFS(size);
        case "IntegerArray" -> cas.createIntArrayFS(size);
        case "LongArray" -> cas.createLongArrayFS(size);
        case "FloatArray" -> cas.createFloatArrayFS(size);
        case "DoubleArray" -> cas.createDoubleArrayFS(size);
        case "StringArray" -> cas.createStringArrayFS(size);
        default -> cas.createArrayFS(size);
      };
      for (int index = 0; index < items.length; index++) setSlot(array, index, items[index]);
      return array;
    }
    TypeSystem types = cas.getTypeSystem();
    FeatureStructure list = cas.createFS(types.getType("uima.cas.Empty" + range.getShortName()));
    for (int index = items.length - 1; index >= 0; index--) {
      FeatureStructure node = cas.createFS(types.getType("uima.cas.NonEmpty" + range.getShortName()));
      set(node, "head", items[index]);
      node.setFeatureValue(node.getType().getFeatureByBaseName("tail"), list);
      list = node;
    }
    return list;
  }

  private static List<FeatureStructure> membersOf(CAS view) {
    var members = new ArrayList<FeatureStructure>();
    // getAllIndexedFS passes over arrays.
    for (int address : ((FSIndexRepositoryImpl) view.getIndexRepository()).getIndexedFSs()) {
      members.add(view.getLowLevelCAS().ll_getFSForRef(address));
    }
    // Where a file gives a sofa and a member one ID, UIMA indexes the sofa as well.
    members.removeIf(member -> member instanceof SofaFS);
    members.sort(Comparator.comparing(member -> outline(member, 3)));
    return members;
  }

  /** Numbers records in the order of a walk, so that the text shows sharing but owes nothing to IDs. */
  private String describe() {
    var text = new StringBuilder();
    var found = new ArrayList<FeatureStructure>();
    var numbers = new HashMap<FeatureStructure, Integer>();
    Namer number = record -> "#" + numbers.computeIfAbsent(record, key -> found.add(key) ? found.size() : 0);
    cas.getViewIterator().forEachRemaining(view -> {
      text.append("view ").append(view.getViewName());
      text.append(" of ").append(view.getSofa() == null ? "no sofa" : number.name(view.getSofa())).append(':');
      for (FeatureStructure member : membersOf(view)) text.append(' ').append(number.name(member));
      text.append('\n');
    });
    for (int index = 0; index < found.size(); index++) {
      text.append('#').append(index + 1).append(' ').append(spell(found.get(index), number)).append('\n');
    }
    return text.toString();
  }

  private interface Namer {
    String name(FeatureStructure record);
  }

  private static String outline(FeatureStructure record, int depth) {
    return depth == 0 ? "" : spell(record, inner -> "(" + outline(inner, depth - 1) + ")");
  }

  private static String spell(FeatureStructure record, Namer namer) {
    var words = new StringJoiner(" ");
    words.add(record instanceof ArrayFS ? CAS.TYPE_NAME_FS_ARRAY : record.getType().getName());
    if (record instanceof ArrayFS array) {
      for (FeatureStructure item : array.toArray()) words.add(item == null ? "null" : namer.name(item));
    } else if (record instanceof CommonArrayFS array) {
      for (String item : array.toStringArray()) words.add(quote(item));
    } else {
      for (Feature feature : record.getType().getFeatures()) {
        String name = feature.getShortName() + "=";
        if (feature.getRange().isPrimitive()) words.add(name + quote(record.getFeatureValueAsString(feature)));
        else if (record.getFeatureValue(feature) != null) words.add(name + namer.name(record.getFeatureValue(feature)));
      }
    }
    return words.toString();
  }

  private static String quote(String text) {
    return text == null ? "null" : "'" + text + "'";
  }
}
