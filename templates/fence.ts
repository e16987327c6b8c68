/** Written only to stop V8 from doing all of a kernel's loads first, which would spill registers. */
export const fence: Uint8Array = /* @__PURE__ */ new Uint8Array(1);
