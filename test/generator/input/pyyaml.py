"""Reads a JSON list of YAML texts with PyYAML, and prints a list that has [data] or null for each.

Null stands for a text that PyYAML refuses, or that Sensorloom refuses on purpose: a key is repeated, empty or not text.
Keys and dates stay text, as JSON has no other way to hold them.
"""

import json
import sys

import yaml


class Loader(yaml.SafeLoader):
    def construct_mapping(self, node, deep=False):
        if not isinstance(node, yaml.MappingNode):
            raise ValueError("not a mapping")
        self.flatten_mapping(node)
        return {key.value: self.construct_object(value, True) for key, value in node.value}

    def compose_mapping_node(self, anchor):
        node = super().compose_mapping_node(anchor)
        keys = [key.value for key, _ in node.value if key.tag != "tag:yaml.org,2002:merge"]
        if not all(key and isinstance(key, str) for key in keys) or len(set(keys)) < len(keys):
            raise ValueError("a key is repeated, empty or not text")
        return node


Loader.add_constructor("tag:yaml.org,2002:timestamp", Loader.construct_scalar)


def read(text):
    try:
        data = yaml.load(text, Loader)
        return [json.loads(json.dumps(data, allow_nan=False))] if isinstance(data, dict) else None
    except (yaml.YAMLError, ValueError, TypeError, KeyError, IndexError):
        return None


json.dump([read(text) for text in json.load(sys.stdin)], sys.stdout)
