/** The style variable that holds the colour of a class. The style sheet has ten, for light and dark. */
export const colourVariable = (index: number): string => `--colour-${index % 10}`;

export const colour = (index: number): string => `var(${colourVariable(index)})`;

/** Signals and labels have four colours of their own, so that none of them is taken for a class. */
export const signalVariable = (index: number): string => `--signal-${index % 4}`;
