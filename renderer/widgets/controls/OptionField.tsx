import { ActionIcon, Checkbox, MultiSelect, NativeSelect, TextInput } from '@mantine/core';
import { IconFolderOpen } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import type * as z from 'zod';
import { sentenceOf } from '../../../app/runtime/wording.ts';
import { choosePath } from '../../host/choosePath.ts';
import { attempt } from '../../host/notices.ts';
import { controlOf, parseTyped, spellOut } from './field.ts';
import { PathList } from './PathList.tsx';

export interface OptionFieldProps {
  name: string;
  schema: z.ZodType;
  value: unknown;
  /** Only ever given a value that the schema accepts, or undefined for the default. */
  onChange(value: unknown): void;
  /** What to offer: the columns for an option that names some, or a shorter list than the schema's. */
  choices?: readonly string[];
  label?: string;
  /** What holds when the option is not set, where the schema does not say. */
  placeholder?: string;
  browseFor?: 'open-file' | 'open-folder';
}

/** The choice that turns one column into a list. No column has this name. */
const MORE = '\n';

/** The control for one option, chosen by its schema. */
export function OptionField(props: OptionFieldProps): ReactElement {
  const { name, schema, value, onChange, label = spellOut(name) } = props;
  const control = controlOf(schema);
  const fallback = schema.meta()?.default;
  const placeholder = props.placeholder ?? (fallback === undefined ? undefined : String(fallback));
  const title = sentenceOf(schema.description ?? '');
  const choices = props.choices ?? ('values' in control ? control.values : undefined);

  if (control.type === 'switch') {
    return (
      <Checkbox
        label={label}
        wrapperProps={{ title }}
        checked={Boolean(value ?? fallback)}
        onChange={({ target }) => onChange(target.checked === Boolean(fallback) ? undefined : target.checked)}
      />
    );
  }
  if (control.type === 'paths')
    return <PathList {...{ label, title, onChange }} paths={value as string[] | undefined} />;
  if (choices && (['columns', 'choices', 'words'].includes(control.type) || Array.isArray(value))) {
    const chosen = (value ?? []) as string[];
    return (
      <MultiSelect
        {...{ label, title }}
        placeholder={chosen.length === 0 ? placeholder : undefined}
        data={[...new Set([...choices, ...chosen])]}
        value={chosen}
        onChange={(values) => onChange(values.length > 0 ? values : undefined)}
        limit={200}
        searchable
      />
    );
  }
  if (choices) {
    const chosen = String(value ?? fallback ?? '');
    const unset = fallback === undefined ? [{ value: '', label: placeholder ?? 'automatic' }] : [];
    const more = control.type === 'column' && control.orMore && chosen ? [{ value: MORE, label: 'and more…' }] : [];
    return (
      <NativeSelect
        {...{ label, title }}
        data={[...unset, ...new Set([...choices, chosen].filter(Boolean)), ...more]}
        value={chosen}
        onChange={({ target }) => {
          if (target.value === MORE) onChange([chosen]);
          else onChange(target.value === '' || target.value === fallback ? undefined : target.value);
        }}
      />
    );
  }
  return <TypedField {...props} {...{ label, placeholder, title }} />;
}

/** Half-typed text would start work that nobody wants, so it takes effect on Enter or on leaving the field. */
function TypedField(props: OptionFieldProps & { label: string; title: string }): ReactElement {
  const { schema, value, onChange, label, placeholder, title } = props;
  const control = controlOf(schema);
  const [draft, setDraft] = useState<{ text: string; over: unknown; problem?: string }>();
  const typed = draft?.over === value ? draft : undefined;
  const text = typed?.text ?? [value ?? []].flat().join(', ');

  function commit(entered: string): void {
    const parsed = parseTyped(schema, entered);
    setDraft('problem' in parsed ? { text: entered, over: value, problem: parsed.problem } : undefined);
    if ('value' in parsed) onChange(parsed.value);
  }

  async function browse(): Promise<void> {
    const path = await choosePath({ purpose: props.browseFor ?? 'open-file', title: label });
    if (path) commit(path);
  }

  return (
    <TextInput
      {...{ label, placeholder, title }}
      value={text}
      error={typed?.problem}
      spellCheck={false}
      inputMode={control.type === 'number' ? 'decimal' : undefined}
      onChange={({ target }) => setDraft({ text: target.value, over: value })}
      onBlur={() => typed && commit(text)}
      onKeyDown={(event) => {
        if (event.key === 'Enter' && typed) commit(text);
        const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
        if (!step || control.type !== 'number' || !control.whole) return;
        event.preventDefault();
        commit(String(Math.max(control.min ?? -Infinity, (Number(text || placeholder) || 0) + step)));
      }}
      rightSection={
        control.type === 'path' && (
          <ActionIcon size="sm" aria-label={`Browse for ${label}`} onClick={() => attempt(browse())}>
            <IconFolderOpen size={14} />
          </ActionIcon>
        )
      }
    />
  );
}
