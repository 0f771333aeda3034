import type { PenumbraLab } from "penumbra-bem/element";

const lab: PenumbraLab | null = document.querySelector("penumbra-lab");
export const dofs: number | undefined = lab?.solution?.dofs;
// @ts-expect-error The element is typed.
export const state: number | undefined = lab?.state;
