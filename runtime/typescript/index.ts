export { type Decision, type FeatureValues, Tree, type TreeDefinition, type TreeNode } from "./tree/tree.js";
