import java.beans.*;
import java.io.*;
import java.nio.file.*;
import java.util.*;

/** Has XMLDecoder read a file of the shop graph, and XMLEncoder write that again. Prints their warm medians. */
public class Shop {
  public static class Entity {
    private int id;
    public int getId() { return id; }
    public void setId(int value) { id = value; }
  }

  public static class Product extends Entity {
    private String title = "";
    private double price;
    public String getTitle() { return title; }
    public void setTitle(String value) { title = value; }
    public double getPrice() { return price; }
    public void setPrice(double value) { price = value; }
  }

  public static class Customer extends Entity {
    private String name = "";
    private List<Order> orders = new ArrayList<>();
    public String getName() { return name; }
    public void setName(String value) { name = value; }
    public List<Order> getOrders() { return orders; }
    public void setOrders(List<Order> value) { orders = value; }
  }

  public static class Line {
    private Product product;
    private int quantity;
    private String note = "";
    public Product getProduct() { return product; }
    public void setProduct(Product value) { product = value; }
    public int getQuantity() { return quantity; }
    public void setQuantity(int value) { quantity = value; }
    public String getNote() { return note; }
    public void setNote(String value) { note = value; }
  }

  public static class Order extends Entity {
    private Customer customer;
    private Date placed;
    private boolean paid;
    private List<Line> lines = new ArrayList<>();
    public Customer getCustomer() { return customer; }
    public void setCustomer(Customer value) { customer = value; }
    public Date getPlaced() { return placed; }
    public void setPlaced(Date value) { placed = value; }
    public boolean isPaid() { return paid; }
    public void setPaid(boolean value) { paid = value; }
    public List<Line> getLines() { return lines; }
    public void setLines(List<Line> value) { lines = value; }
  }

  static final ExceptionListener FAIL = exception -> { throw new IllegalStateException(exception); };

  static Object decode(byte[] xml) {
    try (XMLDecoder decoder = new XMLDecoder(new ByteArrayInputStream(xml), null, FAIL)) {
      return decoder.readObject();
    }
  }

  static byte[] encode(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (XMLEncoder encoder = new XMLEncoder(bytes)) {
      encoder.setExceptionListener(FAIL);
      encoder.writeObject(value);
    }
    return bytes.toByteArray();
  }

  static double median(int warmUps, Runnable action) {
    double[] times = new double[5];
    for (int run = -warmUps; run < times.length; run++) {
      long start = System.nanoTime();
      action.run();
      if (run >= 0) times[run] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(times);
    return times[times.length / 2];
  }

  /** Leaves XMLEncoder's own document in the file, so that both readers are timed on that. */
  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0]);
    Object shop = decode(Files.readAllBytes(file));
    byte[] xml = encode(shop);
    Files.write(file, xml);
    System.out.println(median(15, () -> decode(xml)) + " " + median(3, () -> encode(shop)));
  }
}
