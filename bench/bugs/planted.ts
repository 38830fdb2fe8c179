import * as d from "../domains.js";
import type { Tree } from "./planted/structures/codes.js";
import { type Event, SUBJECTS, type Tag, VERBS } from "./planted/structures/events.js";
import { FIELDS } from "./planted/structures/profile.js";
import * as access from "./planted/structures/access.property.js";
import * as acknowledge from "./planted/structures/acknowledge.property.js";
import * as clamp from "./planted/numbers/clamp.property.js";
import * as codes from "./planted/structures/codes.property.js";
import * as copy from "./planted/structures/copy.property.js";
import * as events from "./planted/structures/events.property.js";
import * as expiry from "./planted/numbers/expiry.property.js";
import * as gap from "./planted/numbers/gap.property.js";
import * as heading from "./planted/text/heading.property.js";
import * as initial from "./planted/text/initial.property.js";
import * as magnitude from "./planted/numbers/magnitude.property.js";
import * as mask from "./planted/text/mask.property.js";
import * as numberText from "./planted/numbers/number-text.property.js";
import * as pages from "./planted/numbers/pages.property.js";
import * as profile from "./planted/structures/profile.property.js";
import * as renewal from "./planted/numbers/renewal.property.js";
import * as segment from "./planted/structures/segment.property.js";
import * as sort from "./planted/structures/sort.property.js";
import * as stock from "./planted/structures/stock.property.js";
import * as token from "./planted/text/token.property.js";
import { type Bug, bug } from "./suite.js";

const tags = SUBJECTS.flatMap((subject) => VERBS.map((verb): Tag => `${subject}${verb}`));
const arms = tags.map((tag) => d.record({ type: d.just(tag), id: d.uint8 }, { reason: d.text }));
const tree = d.recursive<Tree>(d.uint8, (child) => d.record({ left: child, right: child }));

export const PLANTED_BUGS: readonly Bug[] = [
  bug("absolute of the minimum", magnitude, d.int32),
  bug("NaN in a clamp", clamp, d.double, d.double),
  bug("negative zero", numberText, d.finite),
  bug("magic number", expiry, d.int32),
  bug("magic string", access, d.record({ role: d.text, active: d.flag })),
  bug("magic prefix", token, d.text),
  bug("prototype key", copy, d.dictionary(d.uint8)),
  bug("astral character", mask, d.text),
  bug("upper case grows", heading, d.text),
  bug("blank, not empty", initial, d.text),
  bug("long list", acknowledge, d.longList(d.uint8)),
  bug("sorted list", sort, d.list(d.int32)),
  bug("neighbours", gap, d.int32, d.int32),
  bug("repeated id", stock, d.list(d.record({ id: d.text, n: d.uint8 }))),
  bug("rare arm", events, d.union(arms) as d.Domain<Event>),
  bug("all present", profile, d.record({}, Object.fromEntries(FIELDS.map((field) => [field, d.text])))),
  bug("leap day", renewal, d.date),
  bug("page multiple", pages, d.int32),
  bug(
    "two limits",
    segment,
    d.record({ port: d.uint16, sequence: d.uint16, checksum: d.uint16, window: d.uint16 }),
  ),
  bug("deep tree", codes, tree),
];
