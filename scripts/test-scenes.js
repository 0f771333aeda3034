// npm run test:scenes: every independent scene through JavaScript, the slow ones too.
import { main, run, tool } from "./lib/commands.js";
import { requirements } from "./lib/requirements.js";
import { setUp } from "./lib/setup.js";
import { build } from "./lib/stages.js";

await main(async () => {
  await setUp(requirements.engine);
  await build();
  await run([tool("vitest"), "run", "--mode", "long", "tests/api/scenes.test.ts"]);
});
