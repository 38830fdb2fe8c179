import * as d from "../domains.js";
import type { Layout } from "./more/structures/layout.js";
import * as archive from "./more/numbers/archive.property.js";
import * as backups from "./more/text/backups.property.js";
import * as cells from "./more/text/cells.property.js";
import * as directory from "./more/text/directory.property.js";
import * as drift from "./more/numbers/drift.property.js";
import * as greeting from "./more/text/greeting.property.js";
import * as layout from "./more/structures/layout.property.js";
import * as mixer from "./more/structures/mixer.property.js";
import * as offsets from "./more/numbers/offsets.property.js";
import * as refunds from "./more/numbers/refunds.property.js";
import * as rename from "./more/structures/rename.property.js";
import * as royalties from "./more/numbers/royalties.property.js";
import * as scramble from "./more/numbers/scramble.property.js";
import * as shipping from "./more/numbers/shipping.property.js";
import * as slots from "./more/structures/slots.property.js";
import * as sparkline from "./more/structures/sparkline.property.js";
import * as tally from "./more/structures/tally.property.js";
import * as tickets from "./more/text/tickets.property.js";
import * as undo from "./more/structures/undo.property.js";
import * as uploads from "./more/text/uploads.property.js";
import { type Bug, bug } from "./suite.js";

const frame = d.record({ time: d.uint32, left: d.int16, channel: d.uint8, right: d.int16, pan: d.int8 });
const panes = d.recursive<Layout>(d.record({ pane: d.uint16 }), (half) =>
  d.record({ first: half, second: half }),
);

export const MORE_BUGS: readonly Bug[] = [
  bug("one past a literal", shipping, d.uint32),
  bug("bigint literal in a list", slots, d.list(d.uint64)),
  bug("literal as a suffix", backups, d.text),
  bug("match of a regex literal", tickets, d.text),
  bug("opposite numbers", drift, d.text, d.int32, d.int32),
  bug("sum equal to a literal", royalties, d.uint32, d.uint16, d.uint16),
  bug("one string in three places", rename, d.list(d.text), d.text, d.text),
  bug("repeated subtree", layout, panes),
  bug("constant list", sparkline, d.list(d.int16)),
  bug("long run of one action", undo, d.longList(d.choice(["type", "undo", "save", "select"]))),
  bug("three minimums", mixer, frame),
  bug("inherited name as a word", tally, d.list(d.text)),
  bug("number-like text", cells, d.text),
  bug("text that normalises", directory, d.text),
  bug("replacement pattern", greeting, d.text),
  bug("path that climbs", uploads, d.text),
  bug("multiple of 2^32", offsets, d.int(0, 1e12)),
  bug("exact half", refunds, d.finite),
  bug("end of a year", archive, d.date),
  bug("one byte of 256", scramble, d.uint8),
];
