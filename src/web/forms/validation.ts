import { defineViewHelper, type ViewHelperCollection } from '../../fluid/index.ts';
import { FormState } from './form-state.ts';

const FOR = {
  type: 'string',
  default: '',
  description: 'An argument of the action, or a path such as post.title. Defaults to all arguments.',
} as const;

export const validationViewHelpers: ViewHelperCollection = {
  'validation.results': defineViewHelper({
    description: 'Renders its content with the errors of the form that has failed.',
    escapeOutput: false,
    arguments: {
      for: FOR,
      as: { type: 'string', default: 'validationResults', description: 'The variable that holds the result.' },
    },
    render(args, context) {
      const { results } = FormState.of(context);
      return context.renderChildren({ [args.as]: results.hasErrors() ? results.forProperty(args.for) : null });
    },
  }),

  'validation.ifHasErrors': defineViewHelper({
    description: 'Whether the form that has failed has errors at or below a path.',
    arguments: { for: FOR },
    verdict: (args, context) => FormState.of(context).results.forProperty(args.for).hasErrors(),
  }),
};
