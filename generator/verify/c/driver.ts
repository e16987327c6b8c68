import { exportOf, type Kernel, type Routine } from "../../model/kernel.ts";
import { arraysOf, type Layout } from "../../program/layout.ts";
import type { Port } from "../../program/ports.ts";
import { C_NAMES } from "./arrays.ts";

/** The exit status of a driver whose kernel wrote outside an array. */
export const OVERRUN = 77;

/** What a driver can be asked to do: each name's statement. */
export function commandsOf(
  kernel: Kernel,
  layout: Layout,
  struct: string | undefined,
): Map<string, string> {
  const commands = new Map<string, string>();
  const add = (
    name: string,
    parameters: readonly ("array" | "u8" | "ptrdiff_t" | "size_t")[],
  ): void => {
    const args = parameters.map((type, i) =>
      type === "array"
        ? `ks_arrays[ks_args[${i}]]`
        : type === "u8"
          ? `(uint8_t *)ks_arrays[ks_args[${i}]]`
          : `(${type})ks_args[${i}]`,
    );
    commands.set(name, `${name}(${[...(struct ? ["ks_self"] : []), ...args].join(", ")});`);
  };
  const ports = (...all: Port[]): Parameters<typeof add>[1] =>
    all.flatMap((port) => [
      ...arraysOf(port, layout).map(() => port.element ?? ("array" as const)),
      ...(layout.strided ? (["ptrdiff_t", "ptrdiff_t"] as const) : []),
    ]);
  const addFilter = ({ inputs, streaming }: Routine): void => {
    add(`${kernel.name}_init`, inputs.length > 1 ? ["array"] : []);
    add(`${kernel.name}_process`, ["array", "array", "size_t"]);
    add(`${kernel.name}_reset`, []);
    if (streaming!.rate) {
      add(`${kernel.name}_outputs`, ["size_t"]);
      for (const name of [`${kernel.name}_outputs`, `${kernel.name}_process`])
        commands.set(
          name,
          `ks_args[0] = (int64_t)${commands.get(name)} fwrite(ks_args, 8, 1, stdout);`,
        );
    }
    if (inputs.length > 1) add(`${kernel.name}_set_taps`, ["array", "size_t"]);
  };

  if (struct) add(`${kernel.name}_init`, []);
  for (const routine of kernel.routines) {
    const { name, inputs, output } = routine;
    if (routine.streaming) addFilter(routine);
    else {
      const given = routine.prepared ? [...ports(inputs[0]!), "array" as const] : ports(...inputs);
      if (routine.prepared) add(`${name}Prepare`, [...ports(inputs[1]!), "array"]);
      add(exportOf(routine), [...given, ...ports(output)]);
      if (routine.batched) add(`${exportOf(routine)}Batch`, [...given, ...ports(output), "size_t"]);
    }
    if (routine.scaled)
      commands.set(`${name}Scales`, `fwrite(${name}Scales, sizeof ${name}Scales, 1, stdout);`);
  }
  return commands;
}

/**
 * A program that reads arrays, then numbered commands with their arguments, and writes the arrays
 * back. Every number is 64 bits. Arrays are unaligned, and stand between bytes that must not change,
 * except that an address sanitiser guards their ends itself.
 */
export function driverOf(
  kernel: Kernel,
  struct: string | undefined,
  commands: ReadonlyMap<string, string>,
): string {
  const cases = [...commands.values()].map((call, i) => `case ${i}: ${call} break;`);
  return `#include "kernel.h"
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define KS_AFTER 0
#endif
#endif
#if !defined(KS_AFTER) && defined(__SANITIZE_ADDRESS__)
#define KS_AFTER 0
#elif !defined(KS_AFTER)
#define KS_AFTER 64
#endif

typedef ${C_NAMES[kernel.type]} ks_value;

static void *ks_rubbish(size_t size) {
  void *memory = malloc(size + (size == 0));
  if (!memory) abort();
  return memset(memory, 0xff, size);
}

static int64_t ks_next(void) {
  int64_t number;
  return fread(&number, sizeof number, 1, stdin) == 1 ? number : -1;
}

int main(void) {
  const size_t ks_count = (size_t)ks_next();
  ks_value **ks_arrays = (ks_value **)ks_rubbish(ks_count * sizeof(ks_value *));
  size_t *ks_sizes = (size_t *)ks_rubbish(ks_count * sizeof(size_t));
  ${struct ? `${struct} *ks_self = (${struct} *)ks_rubbish(sizeof(${struct}));` : "void *ks_self = NULL;"}
  int ks_status = 0;
  for (size_t i = 0; i < ks_count; i++) {
    ks_sizes[i] = (size_t)ks_next();
    ks_arrays[i] = (ks_value *)ks_rubbish(sizeof(ks_value) + ks_sizes[i] + KS_AFTER) + 1;
    if (fread(ks_arrays[i], 1, ks_sizes[i], stdin) != ks_sizes[i]) abort();
  }
  for (int64_t ks_command; (ks_command = ks_next()) >= 0;) {
    int64_t ks_args[16] = {0};
    for (int64_t i = 0, n = ks_next(); i < n; i++) ks_args[i] = ks_next();
    switch (ks_command) {
      ${cases.join("\n      ")}
      default: abort();
    }
  }
  for (size_t i = 0; i < ks_count; i++) {
    unsigned char *bytes = (unsigned char *)(ks_arrays[i] - 1);
    const size_t end = sizeof(ks_value) + ks_sizes[i];
    for (size_t at = 0; at < sizeof(ks_value); at++) if (bytes[at] != 0xff) ks_status = ${OVERRUN};
    for (size_t at = end; at < end + KS_AFTER; at++) if (bytes[at] != 0xff) ks_status = ${OVERRUN};
    fwrite(ks_arrays[i], 1, ks_sizes[i], stdout);
    free(bytes);
  }
  free(ks_self);
  free(ks_sizes);
  free(ks_arrays);
  return ks_status;
}
`;
}
