// Stand-ins for the modules that Bazel 9 would download, so that it builds offline. They have no toolchains:
// they show that MODULE.bazel, the repository rule and Sensorloom's actions work, and no more than that.
import type { Workspace } from "../support/workspace.js";

/** Bazel's own module asks for these, and reads nothing in them. */
const unread =
  "apple_support bazel_features buildozer protobuf rules_java rules_license rules_proto rules_python rules_shell zlib".split(
    " ",
  );

const rules = `
CcInfo = provider(fields = ["compilation_context"])

def _compilation_context(headers = depset(), includes = depset()):
    return struct(headers = headers, includes = includes)

def _merged(direct_cc_infos = [], cc_infos = []):
    parts = [each.compilation_context for each in direct_cc_infos + cc_infos]
    return CcInfo(compilation_context = struct(**{
        field: depset(transitive = [getattr(part, field) for part in parts])
        for field in ["headers", "includes"]
    }))

cc_common = struct(create_compilation_context = _compilation_context, merge_cc_infos = _merged)

def _with_deps(ctx):
    folders = ["./%s/%s/%s" % (ctx.label.workspace_root, ctx.label.package, each) for each in ctx.attr.includes]
    own = CcInfo(compilation_context = _compilation_context(depset(ctx.files.hdrs), depset(folders)))
    return _merged([own], [dep[CcInfo] for dep in ctx.attr.deps])

def _binary(ctx):
    visible = _with_deps(ctx).compilation_context
    ctx.actions.run_shell(
        command = 'c++ -std=c++17 "$@"',
        arguments = ["-I" + each for each in visible.includes.to_list()] +
                    [file.path for file in ctx.files.srcs] + ["-o", ctx.outputs.executable.path],
        inputs = ctx.files.srcs + visible.headers.to_list(),
        outputs = [ctx.outputs.executable],
        use_default_shell_env = True,
    )

_ATTRS = {
    "deps": attr.label_list(),
    "hdrs": attr.label_list(allow_files = True),
    "includes": attr.string_list(),
    "srcs": attr.label_list(allow_files = True),
}
cc_library = rule(implementation = lambda ctx: [_with_deps(ctx)], attrs = _ATTRS)
cc_binary = rule(implementation = _binary, attrs = _ATTRS, executable = True)
`;

const exporting = (name: string) => `load("//:rules.bzl", _it = "${name}")\n${name} = _it\n`;

/** Writes the modules, and returns the path of a bazelrc that uses them and no registry. */
export function offlineModules(workspace: Workspace) {
  const modules: Record<string, Record<string, string>> = {
    ...Object.fromEntries(unread.map((name) => [name, {}])),
    platforms: {
      "host/BUILD": 'platform(name = "host", visibility = ["//visibility:public"])\n',
      "host/constraints.bzl": "HOST_CONSTRAINTS = []\n",
    },
    rules_cc: {
      // Bazel refuses to override a module that nothing depends on.
      "MODULE.bazel": `module(name = "rules_cc")\n${unread.map((name) => `bazel_dep(name = "${name}")\n`).join("")}`,
      "rules.bzl": rules,
      BUILD: "",
      "cc/BUILD": "",
      "cc/cc_binary.bzl": exporting("cc_binary"),
      "cc/cc_library.bzl": exporting("cc_library"),
      "cc/common/BUILD": "",
      "cc/common/cc_common.bzl": exporting("cc_common"),
      "cc/common/cc_info.bzl": exporting("CcInfo"),
    },
  };
  const flags = [
    `--registry=file://${workspace.path("modules")}`,
    "--repository_disable_download",
    "--lockfile_mode=off",
    "--incompatible_autoload_externally=",
  ];
  for (const [name, files] of Object.entries(modules)) {
    for (const [path, text] of Object.entries({ "MODULE.bazel": `module(name = "${name}")\n`, ...files }))
      workspace.write(`modules/stand-ins/${name}/${path}`, text);
    flags.push(`--override_module=${name}=${workspace.path(`modules/stand-ins/${name}`)}`);
  }
  return workspace.write("offline.bazelrc", flags.map((flag) => `common ${flag}\n`).join(""));
}
