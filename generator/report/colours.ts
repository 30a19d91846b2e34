/** The style variable that holds the colour of a class or a series. The style sheet has ten, for light and dark. */
export const colourVariable = (index: number): string => `--colour-${index % 10}`;

export const colour = (index: number): string => `var(${colourVariable(index)})`;
