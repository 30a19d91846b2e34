"""Finds the host's Node.js, so that actions do not depend on PATH."""

def _is_recent(repository_ctx, node):
    numbers = repository_ctx.execute([node, "--version"]).stdout.strip().lstrip("v").split(".")[:2]
    return [int(number) for number in numbers if number.isdigit()] >= [20, 19]

def _host_node_impl(repository_ctx):
    name = repository_ctx.os.environ.get("SENSORLOOM_NODE") or "node"
    node = name if "/" in name or "\\" in name else repository_ctx.which(name)
    if not node or not _is_recent(repository_ctx, node):
        fail("Sensorloom needs Node.js 20.19 or later. Put it on PATH, or pass " +
             "--repo_env=SENSORLOOM_NODE=/path/to/node. Tried: %s" % (node or name))

    # A version manager's shim would not work without the environment, so ask for the real program.
    program = repository_ctx.execute([node, "-p", "process.execPath"]).stdout.strip()
    link = "bin/node.exe" if program.lower().endswith(".exe") else "bin/node"
    repository_ctx.symlink(program, link)
    repository_ctx.file("BUILD.bazel", 'alias(name = "node", actual = "%s", visibility = ["//visibility:public"])\n' % link)

host_node = repository_rule(
    implementation = _host_node_impl,
    environ = ["PATH", "SENSORLOOM_NODE"],
    local = True,
)
