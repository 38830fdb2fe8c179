/** The table of extensions. It is the only way from the core into `extensions/`. */
import { alarms } from "./extensions/alarms/index.js";
import { calls } from "./extensions/calls/index.js";
import type { Extension } from "./extensions/extension.js";
import { fields } from "./extensions/fields/index.js";
import { lists } from "./extensions/lists/index.js";
import { platform } from "./extensions/platform/index.js";
import { races } from "./extensions/races/index.js";
import { refs } from "./extensions/refs/index.js";
import { regex } from "./extensions/regex/index.js";
import { runners } from "./extensions/runners/index.js";
import { schemas } from "./extensions/schemas/index.js";
import { thin } from "./extensions/thin/index.js";

export type { Build } from "./extensions/extension.js";

export const EXTENSIONS = {
  alarms,
  calls,
  fields,
  lists,
  platform,
  races,
  refs,
  regex,
  runners,
  schemas,
  thin,
};

export const allExtensions = (): Extension[] => Object.values(EXTENSIONS);
