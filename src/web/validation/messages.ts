import { ValidationError } from './validation-result.ts';

/** The built-in errors by Flow's codes, which are also the ids in `ValidationErrors.xlf`. */
export const MESSAGES = {
  1221551320: 'Use letters and digits only.',
  1221559976: 'Enter a valid email address.',
  1221560288: 'Enter a number.',
  1221560494: 'Enter a whole number.',
  1221560718: 'This field is required.',
  1221560910: 'This field is required.',
  1221561046: 'Enter a number from {0} to {1}.',
  1221563685: 'Enter a number.',
  1221565130: 'This is not in the expected format.',
  1221565786: 'Enter text without HTML tags.',
  1221565853: 'Enter a valid UUID.',
  1238108067: 'Use {0} to {1} characters.',
  1238108068: 'Use {0} or more characters.',
  1238108069: 'Use {0} or fewer characters.',
  1238108070: 'This must be text.',
  1238110957: 'This must be text.',
  1241099149: 'This must be an object.',
  1253718666: 'This must be a list.',
  1253718831: 'Choose {0} to {1} items.',
  1269883975: 'This must be text.',
  1272298003: 'Use letters, digits, spaces and common punctuation only.',
  1281452093: 'Enter a percentage.',
  1281452094: 'Enter a number.',
  1281454830: 'Enter a valid time.',
  1281454831: 'Enter a valid date and time.',
  1281454832: 'Enter a valid date.',
  1307719788: 'Enter a valid date, such as {0}.',
  1317204797: 'This must be a list.',
  1324314378: 'Enter a valid date.',
  1324315107: 'Enter a date from {0} on.',
  1324315115: 'Enter a date up to {0}.',
  1325615630: 'Enter a date from {0} to {1}.',
  1327090892: 'Enter a locale such as en or de_CH.',
  1332933658: 'Enter a whole number.',
  1332934124: 'Enter a number.',
  1354192543: 'Choose at least one item.',
  1354192552: 'Choose at least one item.',
  1355785874: 'An entry with these values already exists.',
  1361044943: 'This must be {0}.',
  1677928909: 'Choose a file to upload.',
  1677929196: 'Files of the type {0} are not accepted.',
  1677929309: 'Files of the type {0} are not accepted.',
  1677934903: 'The file must not be larger than {0} bytes.',
  1677934908: 'The file must have at least {0} bytes.',
  1677934918: 'Choose a file to upload.',
  1677934927: 'Choose a file to upload.',
  1677934932: 'The name of the file needs an extension.',
  1677934939: 'Files that end in .{0} are not accepted.',
  1677938309: 'The type of the file is unknown.',
  formInvalid: 'Some entries are not valid. Correct them and send the form again.',
  formOutdated: 'This form is out of date. Reload the page and send it again.',
  loginFailed: 'The username or password is wrong.',
  notBoolean: 'This must be true or false.',
  notAChoice: 'Choose one of: {0}.',
  numberNotation: 'Enter a number such as 1234.5, with a decimal point and no separators between thousands.',
  ambiguousNumber: 'Enter {0} or {1}, whichever you mean.',
  integerNotation: 'Enter a whole number such as 1000, in digits only.',
  tooManyPlaces: 'Use {0} or fewer decimal places.',
  tooManyDigits: 'Use {0} or fewer significant digits.',
  unstorableCharacter: 'Remove the invisible or incomplete character from this text.',
  unstorableItem: 'Enter items that are not empty and have no comma.',
  notAFile: 'Choose a file to upload.',
  uploadExpired: 'The file is no longer there. Upload it again.',
} as const;

export type MessageCode = keyof typeof MESSAGES;

export function builtInError(code: MessageCode, ...messageArguments: unknown[]): ValidationError {
  return new ValidationError(MESSAGES[code], code, messageArguments.map(printable));
}

/** JSON has no infinity, and a translation would print true as 1. */
function printable(value: unknown): unknown {
  if (value === Infinity || value === -Infinity) return value > 0 ? '∞' : '-∞';
  return typeof value === 'boolean' ? String(value) : value;
}
