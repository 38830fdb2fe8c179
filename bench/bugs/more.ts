import * as d from "../domains.js";
import type { Layout } from "./more/layout.js";
import * as archive from "./more/archive.property.js";
import * as backups from "./more/backups.property.js";
import * as cells from "./more/cells.property.js";
import * as directory from "./more/directory.property.js";
import * as drift from "./more/drift.property.js";
import * as greeting from "./more/greeting.property.js";
import * as layout from "./more/layout.property.js";
import * as mixer from "./more/mixer.property.js";
import * as offsets from "./more/offsets.property.js";
import * as refunds from "./more/refunds.property.js";
import * as rename from "./more/rename.property.js";
import * as royalties from "./more/royalties.property.js";
import * as scramble from "./more/scramble.property.js";
import * as shipping from "./more/shipping.property.js";
import * as slots from "./more/slots.property.js";
import * as sparkline from "./more/sparkline.property.js";
import * as tally from "./more/tally.property.js";
import * as tickets from "./more/tickets.property.js";
import * as undo from "./more/undo.property.js";
import * as uploads from "./more/uploads.property.js";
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
