import { Registry } from '../lib/index.js';

export class Entity {
  id = 0;
}
export class Product extends Entity {
  title = '';
  price = 0;
}
export class Customer extends Entity {
  name = '';
  orders: Order[] = [];
}
export class Line {
  product: Product | null = null;
  quantity = 0;
  note = '';
}
export class Order extends Entity {
  customer: Customer | null = null;
  placed: Date | null = null;
  paid = false;
  lines: Line[] = [];
}

/** n orders of three lines each, for n/5 customers and n/10 shared products. Orders point back at customers. */
export function shop(n: number): { products: Product[]; customers: Customer[] } {
  const products = Array.from({ length: n / 10 }, (_, id) =>
    Object.assign(new Product(), { id, title: `Product ${id}`, price: (id % 500) + 0.99 }),
  );
  const customers = Array.from({ length: n / 5 }, (_, id) =>
    Object.assign(new Customer(), { id, name: `Customer ${id}` }),
  );
  for (let id = 0; id < n; id++) {
    const customer = customers[id % customers.length] as Customer;
    const lines = [0, 1, 2].map((index) =>
      Object.assign(new Line(), {
        product: products[(id * 7 + index * 13) % products.length],
        quantity: 1 + ((id + index) % 5),
        note: index === 0 ? 'gift wrap & card' : `note ${index}`,
      }),
    );
    const placed = new Date(Date.UTC(2020, 0, 1) + id * 60_000);
    customer.orders.push(Object.assign(new Order(), { id, customer, placed, paid: id % 2 === 0, lines }));
  }
  return { products, customers };
}

export const SHOP_CLASSES = { Product, Customer, Line, Order };

export function shopRegistry(): Registry {
  return new Registry().register(Entity, { name: 'Entity', fields: ['id'] }).registerAll(SHOP_CLASSES);
}
