import { z } from 'zod';

type NamedOptions = z.ZodObject<{ name: z.ZodLiteral<string> }, z.core.$strict>;

/**
 * A policy or a layout: a name, or an object with `name` and its options. Each choice is a strict
 * object with a literal `name`. The result is always the object, with its defaults filled in.
 */
export function namedChoice<Choice extends NamedOptions>(
  choices: readonly Choice[],
): z.ZodType<z.output<Choice>, string | z.input<Choice>> {
  const names = choices.map((choice) => choice.shape.name.value);
  const error = `expected one of ${names.join(', ')}`;
  const withOptions = z.discriminatedUnion('name', choices as [Choice], { error });
  const bareName = z
    .string()
    .refine((name) => names.includes(name), error)
    .meta({ enum: names })
    .transform((name): unknown => ({ name }))
    .pipe(withOptions as z.ZodType);
  return z.union([bareName, withOptions], { error }) as z.ZodType<
    z.output<Choice>,
    string | z.input<Choice>
  >;
}
