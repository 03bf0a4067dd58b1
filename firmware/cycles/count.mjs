// Usage: node count.mjs FLASH FUNCTION END
// Runs the bytes of a flash from address 0 until END, on rp2040js's Cortex-M0+ with no wait states.
// Prints the instructions and the cycles of all calls of FUNCTION, as a JSON list.

import { readFileSync } from "node:fs";
import process from "node:process";
import { RP2040 } from "rp2040js";

const [path, ...addresses] = process.argv.slice(2);
const [counted, end] = addresses.map(Number);
const chip = new RP2040();
const core = chip.core;
// The boot ROM is what lies at address 0. It takes the image's place, at the image's size.
Object.assign(chip, { bootrom: new Uint32Array(Uint8Array.from(readFileSync(path)).buffer) });
core.reset();

let [instructions, cycles] = [0, 0];
while (core.PC !== end) {
  if (core.PC !== counted) {
    core.executeInstruction();
    continue;
  }
  for (const back = core.LR & ~1; core.PC !== back; instructions++) {
    cycles += core.executeInstruction();
  }
}
process.stdout.write(JSON.stringify([instructions, cycles]));
