/** A process for locked-file.test.ts. It saves failures as a run does, and may kill itself in the middle of a write. */
import fs from "node:fs";
import { Store } from "../../../runtime/regressions/store.js";

const [file, writer, count, fatalStep] = process.argv.slice(2);
const own = { title: `writer ${writer}`, code: writer, parameters: [] };
const store = new Store({ file, shown: file }, own, [own]);
const from = { seed: 0, index: 0, edgeBias: 0 };
const die = () => process.kill(process.pid, "SIGKILL");

for (let round = 0; round < Number(count); round++) {
  const first = store.save({ from, values: [writer, round, "first"], draws: [], unshrunk: true }, "");
  if (round === Number(count) - 1) {
    const { writeFileSync } = fs;
    if (fatalStep === "renaming") fs.renameSync = die;
    if (fatalStep === "writing") {
      fs.writeFileSync = (target, text, options) => {
        writeFileSync(target, String(text).slice(0, -20), options);
        if (text !== "") die();
      };
    }
  }
  store.save({ from, values: [writer, round, "minimum"], draws: [], unshrunk: false }, "", first);
}
