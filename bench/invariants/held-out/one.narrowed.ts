import { assume, check, type Ref, type Unique } from "arbitype";
import type { Run } from "../run.js";
import { agrees, canMerge, type Customer, type Order } from "./one.js";

type CustomerId = Ref<Customer, "id">;

// Left to `assume`: nobody referred themselves, and the two ids differ. "earlier" would also rule out valid cycles.
interface Shop {
  customers: Unique<(Customer & { referredBy: CustomerId | null })[], "id">;
  orders: Unique<(Order & { customerId: CustomerId })[], "id">;
}

export const run: Run = (options) =>
  check((shop: Shop, kept: CustomerId, dropped: CustomerId) => {
    assume(canMerge(shop, kept, dropped));
    return agrees(shop, kept, dropped);
  }, options);
