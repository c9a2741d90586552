/** A `number` that reflection knows to be whole: arguments are checked for it, and columns get an integer type. */
export type Integer = number;
