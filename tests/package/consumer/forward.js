import { farField, readProblem, solve } from "penumbra-bem";

const problem = await readProblem('{ "shape": { "type": "kite" }, "k": 1, "tolerance": 1e-10 }');
const { re, im } = await farField(await solve(problem), [0]);
const answer = `${re[0].toFixed(8)} ${im[0].toFixed(8)}`;

if (globalThis.document) document.querySelector("output").textContent = answer;
else console.log(answer);
