// npm run paper: builds the package, then measures the figures and tables of docs/paper.md again.
import { main, run } from "./lib/commands.js";
import { requirements } from "./lib/requirements.js";
import { setUp } from "./lib/setup.js";

await main(async () => {
  await setUp(requirements.engine);
  for (const script of ["build-engine", "build-package", "paper/measure"]) {
    await run([process.execPath, `scripts/${script}.js`]);
  }
});
