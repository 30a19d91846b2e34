"""pw_sensor_library for Bazel. docs/reference/build-rules.md describes the arguments."""

load("@rules_cc//cc:cc_library.bzl", "cc_library")
load("@rules_cc//cc/common:cc_common.bzl", "cc_common")
load("@rules_cc//cc/common:cc_info.bzl", "CcInfo")

_OutputsInfo = provider("Everything that Sensorloom wrote.", fields = ["files"])

def _join(*parts):
    return "/".join([part for part in parts if part]) or "."

def _generate(ctx, outputs, options, tools = []):
    files = ctx.files.srcs + ctx.files.inputs
    package = _join(ctx.label.workspace_root, ctx.label.package)

    # Pigweed reads these folders from the execution root. A file from another repository, or a
    # generated one, is also found by its path within its own repository.
    folders = ctx.attr.generator_includes + [_join(package, folder) for folder in ctx.attr.generator_includes]
    folders += [_join(file.root.path, file.owner.workspace_root) for file in files]

    args = ctx.actions.args()
    args.add(ctx.file._command)
    args.add("generate")
    args.add_all(ctx.files.srcs)
    args.add_all(folders, format_each = "--include-path=%s", uniquify = True)
    args.add_all(options)
    if ctx.attr.like_pigweed:
        args.add("--like-pigweed")
    ctx.actions.run(
        executable = ctx.executable._node,
        arguments = [args],
        inputs = files + ctx.files._installation,
        outputs = outputs,
        tools = tools,
        # Node is the host's own. Only a custom generator needs PATH, to find Python.
        execution_requirements = {"no-remote-exec": "1"},
        use_default_shell_env = bool(tools),
        mnemonic = "Sensorloom",
        progress_message = "Running Sensorloom for %s" % ctx.label,
    )

def _generator_options(ctx):
    # As in Pigweed, one item may hold several words.
    words = " ".join(ctx.attr.generator_args)
    if not ctx.attr.generator:
        return [word for word in (" " + words).replace(" -pkg", " --package").split(" ") if word]
    python = ctx.var.get("sensorloom_python", "python3")
    return ['--generator="%s" "%s" %s' % (python, ctx.executable.generator.path, words)]

def _outputs_impl(ctx):
    if not ctx.attr.out_header and not ctx.attr.out_c:
        fail("pw_sensor_library needs out_header or out_c.")
    outputs = {}
    for kind in ["header", "c", "cpp", "ts", "tokens", "docs"]:
        path = getattr(ctx.attr, "out_" + kind)
        if path:
            declare = ctx.actions.declare_file if kind in ["header", "tokens"] else ctx.actions.declare_directory
            outputs[kind] = declare(path)
    _generate(
        ctx,
        outputs.values(),
        ["--%s=%s" % (kind, file.path) for kind, file in outputs.items()] + _generator_options(ctx),
        tools = [ctx.attr.generator[DefaultInfo].files_to_run] if ctx.attr.generator else [],
    )

    # The header can be included by `out_header` alone, or as in Pigweed with its package in front.
    repository = _join(ctx.bin_dir.path, ctx.label.workspace_root)
    parts = [outputs[kind] for kind in ["c", "cpp"] if kind in outputs]
    headers = depset(([outputs["header"]] if "header" in outputs else []) + parts)
    own = CcInfo(compilation_context = cc_common.create_compilation_context(
        headers = headers,
        includes = depset(
            [ctx.bin_dir.path, repository, _join(repository, ctx.label.package)] + [folder.path for folder in parts],
        ),
    ))
    return [
        DefaultInfo(files = headers),
        _OutputsInfo(files = depset(outputs.values())),
        OutputGroupInfo(**{kind: depset([file]) for kind, file in outputs.items()}),
        # The runtime comes last, so that Pigweed's pw_sensor/types.h wins where there is one.
        cc_common.merge_cc_infos(
            direct_cc_infos = [own],
            cc_infos = [dep[CcInfo] for dep in ctx.attr.deps + [ctx.attr._runtime]],
        ),
    ]

def _library_impl(ctx):
    return [
        DefaultInfo(files = ctx.attr.outputs[_OutputsInfo].files),
        ctx.attr.outputs[OutputGroupInfo],
        ctx.attr.library[CcInfo],
    ]

def _check_impl(ctx):
    stamp = ctx.actions.declare_file(ctx.label.name + ".stamp")
    _generate(ctx, [stamp], ["--stamp=" + stamp.path])
    return [DefaultInfo(files = depset([stamp]))]

_SPEC_ATTRS = {
    "generator_includes": attr.string_list(),
    "inputs": attr.label_list(allow_files = True),
    "like_pigweed": attr.bool(),
    "srcs": attr.label_list(allow_files = True, allow_empty = False, mandatory = True),
    "_command": attr.label(default = Label("//:dist/bin/sensorloom.cjs"), allow_single_file = True),
    "_installation": attr.label(default = Label("//:installation")),
    "_node": attr.label(
        default = Label("@sensorloom_node//:node"),
        allow_single_file = True,
        executable = True,
        cfg = "exec",
    ),
}

_sensor_outputs = rule(
    implementation = _outputs_impl,
    attrs = dict(
        _SPEC_ATTRS,
        deps = attr.label_list(providers = [CcInfo]),
        generator = attr.label(allow_files = True, executable = True, cfg = "exec"),
        generator_args = attr.string_list(default = ["--package", "pw.sensor"]),
        out_c = attr.string(),
        out_cpp = attr.string(),
        out_docs = attr.string(),
        out_header = attr.string(),
        out_tokens = attr.string(),
        out_ts = attr.string(),
        _runtime = attr.label(default = Label("//:runtime")),
    ),
    provides = [CcInfo],
)

_sensor_library = rule(
    implementation = _library_impl,
    attrs = {"library": attr.label(providers = [CcInfo]), "outputs": attr.label(providers = [_OutputsInfo])},
    provides = [CcInfo],
)

_sensor_check = rule(implementation = _check_impl, attrs = _SPEC_ATTRS)

_FOR_EVERY_TARGET = ["compatible_with", "restricted_to", "tags", "target_compatible_with", "testonly"]

def _pick(arguments, names):
    return {name: arguments[name] for name in names if name in arguments}

def pw_sensor_library(name, visibility = None, deprecation = None, **kwargs):
    """Makes a library from sensor specs, and `<name>.check`, which only validates them.

    Args:
      name: The library's name.
      visibility: As for any rule.
      deprecation: As for any rule.
      **kwargs: `srcs`, and `out_header` or `out_c` or both; optionally `inputs`, `generator_includes`,
        `deps`, `generator`, `generator_args`, `like_pigweed`, `out_cpp`, `out_ts`, `out_tokens` and `out_docs`.
    """
    common = _pick(kwargs, _FOR_EVERY_TARGET)
    private = ["//visibility:private"]
    outputs = name + ".outputs"
    _sensor_outputs(name = outputs, visibility = private, **kwargs)

    # Only a cc_library has the module map that `layering_check` looks for. Its headers are not parsed
    # alone, because those for applications need C++20 and the build may use an earlier standard.
    cc_library(
        name = name + ".headers",
        hdrs = [outputs],
        deps = [outputs],
        features = ["-parse_headers"],
        visibility = private,
        **common
    )
    _sensor_library(
        name = name,
        library = name + ".headers",
        outputs = outputs,
        visibility = visibility,
        deprecation = deprecation,
        **common
    )
    _sensor_check(name = name + ".check", visibility = visibility, **_pick(kwargs, _FOR_EVERY_TARGET + _SPEC_ATTRS.keys()))
