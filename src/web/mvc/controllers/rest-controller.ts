import { ActionController } from './action-controller.ts';

/** Where a route leads to the action `index`, the method of the request chooses the action. */
export abstract class RestController extends ActionController {
  /** The argument that carries the resource. */
  protected readonly resourceArgumentName: string = 'resource';

  /** Lets the client set each of the resource's own properties. Override it to allow fewer, or nested ones. */
  protected initializeCreateAction(): unknown {
    return void this.mapping(this.resourceArgumentName).allowCreation().allowAllProperties();
  }

  /** Lets the client change each of the resource's own properties. Override it to allow fewer, or nested ones. */
  protected initializeUpdateAction(): unknown {
    return void this.mapping(this.resourceArgumentName).allowModification().allowAllProperties();
  }
}
