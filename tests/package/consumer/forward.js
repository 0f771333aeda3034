import { farField, readProblem, solve } from "penumbra-bem";

// The method needs the solver's second module.
const text = '{ "shape": { "type": "kite" }, "k": 1, "method": "panels", "tolerance": 1e-10 }';
const problem = await readProblem(text);
const { re, im } = await farField(await solve(problem), [0]);
const answer = `${re[0].toFixed(8)} ${im[0].toFixed(8)}`;

if (globalThis.document) document.querySelector("output").textContent = answer;
else console.log(answer);
