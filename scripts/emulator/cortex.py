"""Runs functions of an ELF image on an emulated Cortex-M. cortex.ts says what goes in and out."""

import hashlib
import json
import struct
import sys

from unicorn import UC_ARCH_ARM, UC_HOOK_BLOCK, UC_MODE_MCLASS, UC_MODE_THUMB, Uc, arm_const as arm

FLASH, RAM, SIZE = 0, 0x20000000, 0x1000000
STACK_TOP, STACK_BYTES, PAINT = RAM + SIZE, 0x40000, b"\xa5"
RETURN = FLASH + SIZE - 4
CPUS = {"m0": arm.UC_CPU_ARM_CORTEX_M0, "m4": arm.UC_CPU_ARM_CORTEX_M4}


def load(core, path):
    with open(path, "rb") as file:
        elf = file.read()
    (table,), (size, count) = struct.unpack_from("<I", elf, 28), struct.unpack_from("<HH", elf, 42)
    for i in range(count):
        kind, offset, address, _, length = struct.unpack_from("<5I", elf, table + i * size)
        if kind == 1 and length > 0:
            core.mem_write(address, elf[offset : offset + length])


def instructions_in(code):
    """A Thumb instruction has four bytes if its first five bits are 11101 or more."""
    at = count = 0
    while at < len(code):
        at += 4 if code[at + 1] >= 0xE8 else 2
        count += 1
    return count


def call(core, blocks, address):
    blocks.clear()
    core.mem_write(STACK_TOP - STACK_BYTES, PAINT * STACK_BYTES)
    core.reg_write(arm.UC_ARM_REG_SP, STACK_TOP)
    core.reg_write(arm.UC_ARM_REG_LR, RETURN | 1)
    core.emu_start(address | 1, RETURN)
    lengths = {block: instructions_in(core.mem_read(*block)) for block in set(blocks)}
    return {
        "instructions": sum(lengths[block] for block in blocks),
        "stack": len(core.mem_read(STACK_TOP - STACK_BYTES, STACK_BYTES).lstrip(PAINT)),
        "path": hashlib.sha256(repr(blocks).encode()).hexdigest(),
    }


def main():
    job = json.load(sys.stdin)
    core = Uc(UC_ARCH_ARM, UC_MODE_THUMB | UC_MODE_MCLASS)
    core.ctl_set_cpu_model(CPUS[job["cpu"]])
    core.mem_map(FLASH, SIZE)
    core.mem_map(RAM, SIZE)
    load(core, job["elf"])
    blocks = []
    core.hook_add(UC_HOOK_BLOCK, lambda _core, address, size, _: blocks.append((address, size)))

    results = []
    for step in job["calls"]:
        for address, data in step["write"]:
            core.mem_write(address, bytes.fromhex(data))
        cost = call(core, blocks, step["address"])
        results.append({**cost, "read": [core.mem_read(*span).hex() for span in step["read"]]})
    json.dump(results, sys.stdout)


main()
