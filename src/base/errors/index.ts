export {
  commonError,
  defineErrors,
  formatLocation,
  hasErrorCode,
  messageOf,
  MillraceError,
  missing,
  type Attempt,
  type ErrorDetails,
  type ErrorSubject,
  type SourceLocation,
} from './errors.ts';
export { excerptOf, positionAt } from './excerpt.ts';
export { asWarning, contained, problemsIn, severityOf, type Problem } from './problem.ts';
export { didYouMean } from './suggestion.ts';
