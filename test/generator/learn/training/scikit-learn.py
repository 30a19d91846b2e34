"""Reads training jobs as JSON, and prints scikit-learn's trees in the shape of a TreeDefinition's."""
import json
import sys

from sklearn.ensemble import RandomForestClassifier
from sklearn.model_selection import StratifiedKFold, cross_val_predict
from sklearn.tree import DecisionTreeClassifier


def pre_order(tree):
    order, pending = [], [0]
    while pending:
        node = pending.pop()
        order.append(node)
        if tree.children_left[node] >= 0:
            pending += [tree.children_right[node], tree.children_left[node]]
    position = {node: at for at, node in enumerate(order)}
    return [
        int(tree.value[node].argmax())
        if tree.children_left[node] < 0
        else {
            "feature": int(tree.feature[node]),
            "threshold": float(tree.threshold[node]),
            "low": position[tree.children_left[node]],
            "high": position[tree.children_right[node]],
        }
        for node in order
    ]


def run(rows, labels, options, folds=None):
    options = eval(f"dict({options})")
    if folds:
        classifier = DecisionTreeClassifier(**options)
        return cross_val_predict(classifier, rows, labels, cv=StratifiedKFold(folds)).tolist()
    if "n_estimators" in options:
        return [pre_order(each.tree_) for each in RandomForestClassifier(**options).fit(rows, labels)]
    return [pre_order(DecisionTreeClassifier(**options).fit(rows, labels).tree_)]


print(json.dumps([run(**job) for job in json.load(sys.stdin)]))
