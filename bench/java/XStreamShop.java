import com.thoughtworks.xstream.XStream;
import java.io.ByteArrayOutputStream;
import java.util.*;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;

/** Times a warm XStream, with ID references, on the graph of shop.ts. Prints the figures as JSON. */
public class XStreamShop {
  static class Entity { int id; }
  static class Product extends Entity { String title; double price; }
  static class Customer extends Entity { String name; List<Order> orders = new ArrayList<>(); }
  static class Line { Product product; int quantity; String note; }
  static class Order extends Entity { Customer customer; Date placed; boolean paid; List<Line> lines = new ArrayList<>(); }
  static class Shop { List<Product> products = new ArrayList<>(); List<Customer> customers = new ArrayList<>(); }

  static Shop shop(int n) {
    Shop shop = new Shop();
    for (int id = 0; id < n / 10; id++) {
      Product product = new Product();
      product.id = id;
      product.title = "Product " + id;
      product.price = id % 500 + 0.99;
      shop.products.add(product);
    }
    for (int id = 0; id < n / 5; id++) {
      Customer customer = new Customer();
      customer.id = id;
      customer.name = "Customer " + id;
      shop.customers.add(customer);
    }
    for (int id = 0; id < n; id++) {
      Order order = new Order();
      order.id = id;
      order.customer = shop.customers.get(id % (n / 5));
      order.placed = new Date(1577836800000L + id * 60000L);
      order.paid = id % 2 == 0;
      for (int index = 0; index < 3; index++) {
        Line line = new Line();
        line.product = shop.products.get((id * 7 + index * 13) % (n / 10));
        line.quantity = 1 + (id + index) % 5;
        line.note = index == 0 ? "gift wrap & card" : "note " + index;
        order.lines.add(line);
      }
      order.customer.orders.add(order);
    }
    return shop;
  }

  /** The median of 11 runs, after 20 to warm up. */
  static double time(Supplier<Object> action) {
    double[] times = new double[11];
    for (int run = -20; run < times.length; run++) {
      long start = System.nanoTime();
      action.get();
      if (run >= 0) times[run] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(times);
    return times[times.length / 2];
  }

  public static void main(String[] arguments) throws Exception {
    XStream xstream = new XStream();
    xstream.setMode(XStream.ID_REFERENCES);
    xstream.setClassLoader(XStreamShop.class.getClassLoader());
    for (Class<?> type : List.of(Product.class, Customer.class, Line.class, Order.class, Shop.class)) {
      xstream.allowTypes(new Class<?>[] {type});
      xstream.alias(type.getSimpleName(), type);
    }
    Shop shop = shop(10000);
    String xml = xstream.toXML(shop);
    ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(gzipped)) {
      out.write(xml.getBytes("UTF-8"));
    }
    System.out.printf(Locale.ROOT, "{\"write\":%f,\"read\":%f,\"bytes\":%d,\"gzipped\":%d}%n",
        time(() -> xstream.toXML(shop)), time(() -> xstream.fromXML(xml)), xml.length(), gzipped.size());
  }
}
