import { checkThat, defineValidator } from '../check.ts';
import { builtInError } from '../messages.ts';
import { formatLengthOf, languageTagOf, LOCALE_OPTIONS, oneOf } from './locale-option.ts';
import { localizedDateTest } from './localized-date.ts';
import { referenceDateOf } from './reference-date.ts';

const CODES_BY_FORMAT_TYPE = { date: 1281454832, time: 1281454830, dateTime: 1281454831 } as const;

const isDate = (value: unknown): value is Date => value instanceof Date && !Number.isNaN(value.getTime());

export const dateValidators = {
  DateTime: defineValidator({
    options: { ...LOCALE_OPTIONS, formatType: 'date' },
    compile({ locale, strictMode, formatLength, formatType }, { defaultLocale }) {
      const type = oneOf('formatType', formatType, ['date', 'time', 'dateTime']);
      const length = formatLengthOf(formatLength);
      const style = {
        dateStyle: type === 'time' ? undefined : length,
        timeStyle: type === 'date' ? undefined : length,
      };
      const isDateText = localizedDateTest(languageTagOf(locale || defaultLocale), style, strictMode);
      return checkThat(
        (value) =>
          !(typeof value === 'string' ? isDateText(value) : isDate(value)) && builtInError(CODES_BY_FORMAT_TYPE[type]),
      );
    },
  }),

  DateTimeRange: defineValidator({
    options: { earliestDate: '' as string | Date, latestDate: '' as string | Date },
    compile({ earliestDate, latestDate }) {
      const [earliestAt, latestAt] = [earliestDate, latestDate].map((date) =>
        date ? referenceDateOf(date) : undefined,
      );
      return checkThat((value) => {
        if (!isDate(value)) return builtInError(1324314378);
        const [earliest, latest] = [earliestAt?.(), latestAt?.()];
        if (!(earliest && value < earliest) && !(latest && value > latest)) return undefined;
        if (earliest && latest) return builtInError(1325615630, earliest, latest);
        return earliest ? builtInError(1324315107, earliest) : builtInError(1324315115, latest);
      });
    },
  }),
};
