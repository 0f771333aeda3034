// npm run lint: Biome, the type check, clang-format and clang-tidy.
import { main } from "./lib/commands.js";
import { lint } from "./lib/linters.js";
import { requirements } from "./lib/requirements.js";
import { setUp } from "./lib/setup.js";
import { configureNative } from "./lib/stages.js";

await main(async () => {
  await setUp([...requirements.native, ...requirements.lint]);
  await configureNative();
  await lint();
});
