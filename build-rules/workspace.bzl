"""The entry point for a WORKSPACE file. With MODULE.bazel it is not needed."""

load(":node.bzl", "host_node")

def _forwarding(language, kinds):
    macros = {
        "%s_%s" % (language, kind): "def {0}_{1}(**kwargs):\n    native.{0}_{1}(**kwargs)\n".format(language, kind)
        for kind in kinds
    }
    files = {"%s/%s.bzl" % (language, name): macro for name, macro in macros.items()}
    files[language + "/defs.bzl"] = "\n".join(macros.values())
    files[language + "/BUILD"] = ""
    return files

# A file cannot export a built-in name as itself, hence the step through `builtin`.
_CC_COMMON = {
    "cc/common/BUILD": "",
    "cc/common/builtin.bzl": "builtin = struct(CcInfo = CcInfo, cc_common = cc_common)\n",
    "cc/common/cc_common.bzl": 'load(":builtin.bzl", "builtin")\ncc_common = builtin.cc_common\n',
    "cc/common/cc_info.bzl": 'load(":builtin.bzl", "builtin")\nCcInfo = builtin.CcInfo\n',
}

def _files_impl(repository_ctx):
    for path, text in repository_ctx.attr.files.items():
        repository_ctx.file(path, text, executable = False)

_files = repository_rule(implementation = _files_impl, attrs = {"files": attr.string_dict()})

# buildifier: disable=unnamed-macro
def sensorloom_workspace(builtin_rules = False):
    """Declares the repositories that Sensorloom's rule needs.

    Args:
      builtin_rules: Make `rules_cc` and `rules_java` forward to the rules inside Bazel 4, so
        that nothing is downloaded. Otherwise the workspace must have rules_cc 0.0.10 or later.
    """
    host_node(name = "sensorloom_node")
    if builtin_rules:
        cc = _forwarding("cc", ["binary", "import", "library", "test", "toolchain", "toolchain_suite"])
        cc.update(_CC_COMMON)
        _files(name = "rules_cc", files = cc)

        # Bazel loads this one even for a build with no Java in it.
        _files(name = "rules_java", files = _forwarding("java", ["binary", "import", "library", "runtime", "toolchain"]))
