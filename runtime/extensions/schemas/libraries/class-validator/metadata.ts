/** Presents a class with class-validator decorators as a Standard Schema, and lists the rules of each field. */
import { warnOnce } from "../../../../platform.js";
import type { LiveLink } from "../../../../schema.js";
import type { StandardSchema } from "../../../../types/standard-schema.js";
import type { Foreign } from "../../reading.js";
import type { Issue, Validation } from "../../validation.js";
import type { Decorator } from "./decorators.js";

/**
 * The same default as in Nest's `ValidationPipe`. Without it, a class with no decorator would have no valid instance.
 */
const OPTIONS = { forbidUnknownValues: false };

export interface FieldRules {
  decorators: Decorator[];
  /** Whether the field has `@IsOptional`. */
  isOptional: boolean;
  /** Whether some of the field's decorators apply only under a condition, as with `@ValidateIf`. */
  isConditional: boolean;
}

function issueOf({ property, constraints, children }: Foreign): Issue {
  const inner = constraints === undefined && children?.length > 0 ? issueOf(children[0]) : undefined;
  const message = inner?.message ?? String(Object.values(constraints ?? {})[0]);
  return { message, path: [property, ...(inner?.path ?? [])] };
}

export class Dto {
  readonly "~standard": StandardSchema["~standard"];

  /**
   * `library` holds the functions of class-validator and class-transformer by name. Each entry is a getter:
   * `library.validateSync()` returns the function `validateSync`.
   */
  constructor(
    readonly Class: Foreign,
    private readonly library: Record<string, LiveLink | undefined>,
    isInvalid: boolean,
  ) {
    const validate = (value: unknown): Validation =>
      isInvalid ? this.validateMiss(value) : this.validate(value);
    this["~standard"] = { vendor: "class-validator", validate } as StandardSchema["~standard"];
  }

  private call(name: string, ...args: unknown[]): Foreign {
    return (this.library[name]?.() as Foreign)?.(...args);
  }

  private validate(value: unknown): Validation {
    if (!(value instanceof this.Class)) return { issues: [{ message: `it is no ${this.Class.name}` }] };
    const errors: Foreign[] = this.call("validateSync", value, OPTIONS);
    return errors.length > 0 ? { issues: errors.map(issueOf) } : { value };
  }

  /**
   * Validates a value that was generated to be invalid. It counts as invalid only if it is an instance of the class
   * that fails both before and after `plainToInstance`. Nest's `ValidationPipe` calls that function, which may turn an
   * invalid `"0"` into a valid `0`.
   */
  private validateMiss(value: unknown): Validation {
    if (!(value instanceof this.Class) || !this.validate(value).issues) return { value };
    return this.validate(this.call("plainToInstance", this.Class, value) ?? value);
  }

  /** The class that `@Type` gives the field `key` of `Class`. */
  classAt(Class: Foreign, key: string, isList: boolean): unknown {
    const made = this.call("plainToInstance", Class, { [key]: isList ? [{}] : {} })?.[key];
    const { constructor } = Object(isList ? made?.[0] : made);
    return constructor.name === "Object" ? undefined : constructor;
  }

  rulesOf(Class: Foreign, key: string): FieldRules {
    const storage = this.call("getMetadataStorage");
    const all: Foreign[] = storage
      .getTargetValidationMetadatas(Class, undefined, false, false)
      .filter(({ propertyName }: Foreign) => propertyName === key);
    const conditions = all.filter(({ type }) => type === "conditionalValidation");
    // Before version 0.14.2 a condition has no name, so `@IsOptional` is also recognised by its source text.
    const isOptional = ({ name, constraints: [test] }: Foreign): boolean =>
      name === "isOptional" || /^[^]*object\[propertyName\] !== null/.test(String(test));
    const decorators = all.flatMap(({ constraintCls, constraints = [], each = false }) =>
      storage.getTargetValidatorConstraints(constraintCls).flatMap((constraint: Foreign): Decorator[] => {
        if (constraint.async) {
          warnOnce(
            `A validator of \`${Class.name}.${key}\` is async, so values may break it. \`assume\` its condition in the property.`,
          );
          return [];
        }
        const check = (value: unknown): boolean => {
          const args = {
            value,
            constraints,
            targetName: Class.name,
            property: key,
            object: { [key]: value },
          };
          return Boolean(constraint.instance.validate(value, args));
        };
        return [{ name: constraint.name, args: constraints, each, check }];
      }),
    );
    return {
      decorators,
      isOptional: conditions.some(isOptional),
      isConditional: !conditions.every(isOptional) || all.some(({ validateIf }) => validateIf),
    };
  }
}
