// npm run sweep [-- CLASS FIRST-LAST]: judges `panels` and `creeping` on seeded random scenes.
import { join } from "node:path";
import { jobs, main, root, run } from "./lib/commands.js";
import { requirements } from "./lib/requirements.js";
import { setUp } from "./lib/setup.js";
import { configureNative } from "./lib/stages.js";

await main(async () => {
  await setUp(requirements.native);
  await configureNative();
  const target = "penumbra_sweep";
  await run(["cmake", "--build", "--preset", "native", "--target", target, "-j", `${jobs}`]);
  await run([join(root, "build/native", target), ...process.argv.slice(2)]);
});
