// Boots Debian's kernel in QEMU, without a network. The guest runs this machine's programs from a read-only share.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, renameSync } from "node:fs";
import { basename } from "node:path";
import { type Result, root, succeeds, Workspace } from "../../support/workspace.js";

export const guestTools = ["qemu-system-x86_64", "apt-get", "make", "busybox", "cpio", "kmod"];
export const guestTimeoutMs = 900_000;

const shell = (workspace: Workspace, script: string) =>
  succeeds(workspace.run("bash", ["-euo", "pipefail", "-c", `PATH=$PATH:/usr/sbin\n${script}`])).trim();

/** The kernel that matches the installed headers. It is unpacked, so the machine's own boot files stay as they are. */
function unpackKernel() {
  const scratch = new Workspace();
  const version = /linux-headers-(\S+)/.exec(
    shell(scratch, "dpkg-query -Wf '${Depends}' linux-headers-amd64"),
  )![1];
  const folder = `${root}node_modules/.cache/linux-${version}`;
  if (!existsSync(folder)) {
    mkdirSync(`${folder}.part`, { recursive: true });
    shell(
      scratch,
      `apt-get download -qq linux-image-${version}
      dpkg-deb --extract *.deb "${folder}.part"
      depmod --basedir "${folder}.part" ${version}`,
    );
    renameSync(`${folder}.part`, folder);
  }
  return { folder, version };
}

/** The shares' drivers are loaded at boot. The others wait in /run/modules for a script that wants them. */
const bootModules = ["virtio_pci", "9pnet_virtio", "9p", "i2c-dev"];
const laterModules = ["i2c-stub", "lm75"];

function buildInitramfs({ folder, version }: ReturnType<typeof unpackKernel>) {
  const build = new Workspace({ "module/Kbuild": "obj-m := rig_chips.o\n" });
  const filesOf = (modules: string[]) => {
    const plan = shell(build, `modprobe -d "${folder}" -S ${version} --show-depends -a ${modules.join(" ")}`);
    return [...new Set(plan.match(/\S+\.ko/g))];
  };
  const [boot, later] = [filesOf(bootModules), filesOf(laterModules)];
  build.write(
    "image/init",
    `#!/busybox sh
    set -e
    trap "/busybox poweroff -f" EXIT
    for module in ${boot.map((file) => basename(file)).join(" ")} rig_chips.ko; do /busybox insmod /$module; done
    /busybox mkdir /host
    /busybox mount -t 9p -o ro,cache=loose,msize=524288 host /host
    /busybox mount -t 9p -o cache=loose,msize=524288 work /host/mnt
    for pair in devtmpfs:dev proc:proc sysfs:sys tmpfs:run; do /busybox mount -t \${pair%:*} none /host/\${pair#*:}; done
    /busybox mkdir /host/run/modules
    /busybox cp /*.ko /host/run/modules
    /busybox chroot /host /bin/bash /mnt/guest.sh
    /busybox umount /host/mnt`,
  );
  for (const file of [...boot, ...later]) copyFileSync(file, build.path(`image/${basename(file)}`));
  copyFileSync(new URL("rig_chips.c", import.meta.url), build.path("module/rig_chips.c"));
  shell(
    build,
    `make -s -C /usr/src/linux-headers-${version} M="$PWD/module" modules
    cp module/rig_chips.ko "$(command -v busybox)" image
    chmod +x image/init
    cd image && ls | cpio --quiet --create --format newc > ../initramfs`,
  );
  return build.path("initramfs");
}

export interface GuestResult extends Result {
  /** The transactions that the rig's controllers saw, such as `w1 r6 @77`. */
  wires: string[];
}

/** Runs shell commands in one boot, in order, with `workspace` as their folder. */
export function runInGuest<Name extends string>(workspace: Workspace, commands: Record<Name, string>) {
  const kernel = unpackKernel();
  const names = Object.keys(commands) as Name[];
  const steps = names.map(
    (name, index) => `(\nset -e\n${commands[name]}\n) >results/${index}.out 2>results/${index}.err
    echo $? >results/${index}.status; dmesg --read-clear --notime >results/${index}.log`,
  );
  workspace.write(
    "guest.sh",
    `export PATH="/mnt/node_modules/.bin:${process.env.PATH}:/usr/sbin" HOME=/run TMPDIR=/run
    cd /mnt; mkdir results; dmesg --clear
    ${steps.join("\n")}\n`,
  );
  const share = (path: string, tag: string) => `local,path=${path},mount_tag=${tag},security_model=none`;
  const machine = [
    ...["-nodefaults", "-no-reboot", "-nic", "none", "-display", "none", "-serial", "stdio", "-m", "1024"],
    ...["-kernel", `${kernel.folder}/boot/vmlinuz-${kernel.version}`, "-initrd", buildInitramfs(kernel)],
    ...["-append", "console=ttyS0 loglevel=3 panic=-1 mitigations=off log_buf_len=4M"],
    ...["-virtfs", `${share("/", "host")},readonly=on,multidevs=remap`],
    ...["-virtfs", share(workspace.dir, "work")],
  ];
  const screen = succeeds(
    spawnSync("qemu-system-x86_64", machine, { encoding: "utf8", timeout: guestTimeoutMs }),
  );
  if (!existsSync(workspace.path(`results/${names.length - 1}.log`)))
    throw new Error(`the guest stopped early:\n${screen}`);
  const results = names.map((name, index) => {
    const read = (kind: string) => workspace.read(`results/${index}.${kind}`);
    const wires = read("log").match(/(?<=^wires: ).*/gm) ?? [];
    return [name, { status: Number(read("status")), stdout: read("out"), stderr: read("err"), wires }];
  });
  return Object.fromEntries(results) as Record<Name, GuestResult>;
}
