// npm start [-- --port 8000]: builds the site and serves it on loopback.
import { main, run } from "./lib/commands.js";
import { requirements } from "./lib/requirements.js";
import { setUp } from "./lib/setup.js";
import { build } from "./lib/stages.js";

await main(async () => {
  await setUp(requirements.engine);
  await build();
  await run([process.execPath, "dist/cli.js", "serve", ...process.argv.slice(2)]);
});
