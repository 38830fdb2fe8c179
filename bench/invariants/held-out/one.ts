// Merging two customers of a shop, whose records refer to each other by id. `fault.name` picks a fault.
export interface Customer {
  id: string;
  referredBy: string | null;
}
export interface Order {
  id: number;
  customerId: string;
  shipped: boolean;
}
export interface Shop {
  customers: Customer[];
  orders: Order[];
}
export const fault = { name: "" };
export const FAULTS = ["movesOneOrder", "losesOpenOrders", "leavesReferrals", "refersToItself"];
const is = (name: string) => fault.name === name;

/** Ids are unique, every reference has its customer, and nobody referred themselves. */
function isConsistent({ customers, orders }: Shop): boolean {
  const ids = new Set(customers.map(({ id }) => id));
  return (
    ids.size === customers.length &&
    new Set(orders.map(({ id }) => id)).size === orders.length &&
    customers.every(
      ({ id, referredBy }) => referredBy === null || (referredBy !== id && ids.has(referredBy)),
    ) &&
    orders.every(({ customerId }) => ids.has(customerId))
  );
}

export const canMerge = (shop: Shop, kept: string, dropped: string): boolean =>
  kept !== dropped &&
  [kept, dropped].every((id) => shop.customers.some((customer) => customer.id === id)) &&
  isConsistent(shop);

export function merge(shop: Shop, kept: string, dropped: string): Shop {
  const customers = shop.customers
    .filter(({ id }) => id !== dropped)
    .map((customer) => {
      if (customer.referredBy !== dropped) return customer;
      if (customer.id === kept) return { ...customer, referredBy: is("refersToItself") ? kept : null };
      return is("leavesReferrals") ? customer : { ...customer, referredBy: kept };
    });
  const owned = shop.orders.filter(({ customerId }) => customerId === dropped);
  const moved = is("movesOneOrder") ? owned.slice(0, 1) : owned;
  const replacesOpen = is("losesOpenOrders") && moved.some(({ shipped }) => !shipped);
  const orders = shop.orders
    .filter(({ customerId, shipped }) => !(replacesOpen && customerId === kept && !shipped))
    .map((order) => (moved.includes(order) ? { ...order, customerId: kept } : order));
  return { customers, orders };
}

/** A merge leaves the shop consistent, with one customer fewer and every order. */
export function agrees(shop: Shop, kept: string, dropped: string): boolean {
  const after = merge(shop, kept, dropped);
  return (
    isConsistent(after) &&
    after.customers.length === shop.customers.length - 1 &&
    after.orders.length === shop.orders.length
  );
}
