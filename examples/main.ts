import assert from "node:assert/strict";
import { Duration, forAll, PropertyFailure, type Even, type u8 } from "arbitype";
import { itemCount, mergeLines, type Order } from "./orders.js";

forAll((x: u8, d: Duration) => d.saturatingAdd(Duration.fromSecs(x)) >= d);
console.log("Passed: adding seconds never shortens a duration.");

forAll((order: Order, n: Even<number>) => itemCount(order.lines) >= order.lines.length && n % 2 === 0);
console.log("Passed: every line has an item, and even numbers are even.");

// `persist: false`, so that this run leaves no regression file behind.
assert.throws(
  () =>
    forAll((order: Order) => assert.equal(itemCount(mergeLines(order)), itemCount(order.lines)), {
      persist: false,
    }),
  (failure) => {
    assert(failure instanceof PropertyFailure);
    console.log(`Found the planted bug:\n\n${failure.message}`);
    return true;
  },
);
