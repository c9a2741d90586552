import type { ViewHelperCollection } from '../../fluid/index.ts';
import { choiceViewHelpers } from './choices.ts';
import type { FormServices } from './form-services.ts';
import { formViewHelper } from './form.ts';
import { inputViewHelpers } from './inputs.ts';
import { selectViewHelper } from './select.ts';
import { uploadViewHelper } from './upload.ts';
import { validationViewHelpers } from './validation.ts';

export function createFormViewHelpers(services: FormServices): ViewHelperCollection {
  return {
    form: formViewHelper(services),
    'form.select': selectViewHelper(services),
    'form.upload': uploadViewHelper(services),
    ...inputViewHelpers(services),
    ...choiceViewHelpers(services),
    ...validationViewHelpers,
  };
}
