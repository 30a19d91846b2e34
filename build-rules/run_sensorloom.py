#!/usr/bin/env python3
"""Runs Sensorloom for GN, whose actions are Python scripts: run_sensorloom.py NODE ARGUMENT..."""

import os
import re
import subprocess
import sys


def is_recent(node):
    try:
        version = subprocess.run([node, "--version"], stdout=subprocess.PIPE).stdout
    except OSError:
        return False
    return [int(number) for number in re.findall(rb"\d+", version)] >= [20, 19]


def main(node, *arguments):
    root = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    command = os.path.join(root, "dist", "bin", "sensorloom.cjs")
    if not is_recent(node):
        return (
            "Sensorloom needs Node.js 20.19 or later. Put it on PATH, or set the build "
            f'argument sensorloom_node = "/path/to/node". Tried: {node}'
        )
    return subprocess.call([node, command, *arguments])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
