// npm run build: the package and the site, in dist/.
import { main } from "./lib/commands.js";
import { requirements } from "./lib/requirements.js";
import { setUp } from "./lib/setup.js";
import { build } from "./lib/stages.js";

await main(async () => {
  await setUp(requirements.engine);
  await build();
});
