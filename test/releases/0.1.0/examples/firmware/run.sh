#!/usr/bin/env bash
# Runs the firmware in QEMU, with QEMU's own TMP105 held at one temperature.
set -euo pipefail
if [[ $# != 2 || ! $2 =~ ^(0|-?[1-9][0-9]*)$ ]]; then
  echo "usage: run.sh FIRMWARE.elf MILLIDEGREES_CELSIUS" >&2
  exit 2
fi

# The model forgets a temperature from the command line, so QEMU starts paused and is told it.
commands='{"execute": "qmp_capabilities"}
{"execute": "qom-set", "arguments": {"path": "probe", "property": "temperature", "value": '$2'}}
{"execute": "cont"}'

# QEMU's replies are on its standard output, and what the firmware prints is on its standard error.
exec 3>&1
replies=$(qemu-system-arm -M mps2-an386 -display none -serial null -monitor none -S -qmp stdio \
  -semihosting -device tmp105,id=probe,bus=i2c,address=0x49 -kernel "$1" <<<"$commands" 2>&3)
! grep '"error"' <<<"$replies" >&2
