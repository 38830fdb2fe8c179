/** Warns when a passing run tested almost nothing, and writes the summary for the option `verbose`. */
import type { Property } from "../../run/property.js";
import type { Search } from "../../search/search.js";
import type { Extension } from "../extension.js";
import { Tested } from "./tested.js";

export interface Thin extends Extension {
  follow(property: Property, search: Search): Tested;
}

export const thin: Thin = { follow: (property, search) => new Tested(property, search) };
