// Buttons, forms and dialogs.

import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";

import { messageOf } from "../api/client";
import { complain } from "./notices";

interface ActionProps {
  children: string;
  run: () => unknown;
  /** Whom or what it is about, for those who cannot see where it stands. */
  about?: string;
  class?: string;
  isPressed?: boolean;
  isOff?: boolean;
}

/** A button that takes no second click until its work is done, and says so if that fails. */
export function Action({ children, run, about, class: look, isPressed, isOff }: ActionProps): JSX.Element {
  const [isBusy, setIsBusy] = useState(false);
  const label = about ? `${children}: ${about}` : children;
  const click = async (event: MouseEvent) => {
    // The second half of a double click may find the work done, and another button in this place.
    if (isBusy || isOff || event.detail > 1) return;
    setIsBusy(true);
    try {
      await run();
    } catch (error) {
      complain(`“${label}” did not work`, error);
    }
    setIsBusy(false);
  };
  return (
    <button
      type="button"
      class={look}
      aria-label={about && label}
      aria-pressed={isPressed}
      aria-disabled={isBusy || isOff}
      onClick={(event) => void click(event)}
    >
      {children}
    </button>
  );
}

/** A form's fields by name, trimmed. A box that is not ticked is missing. */
export type Values = Record<string, string | undefined>;

interface FormProps {
  children?: ComponentChildren;
  submit: string;
  run: (values: Values) => unknown;
  onCancel?: () => void;
}

export function Form({ children, submit, run, onCancel }: FormProps): JSX.Element {
  const [state, setState] = useState<{ isBusy?: boolean; error?: unknown }>({});
  const send = async (form: HTMLFormElement) => {
    if (state.isBusy) return;
    setState({ isBusy: true });
    try {
      await run(Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, (value as string).trim()])));
      setState({});
    } catch (error) {
      setState({ error });
    }
  };
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        void send(event.currentTarget);
      }}
    >
      <div class="fields">{children}</div>
      <Fault error={state.error} />
      <div class="buttons">
        <button class="main" aria-disabled={state.isBusy} onClick={(event) => event.detail > 1 && event.preventDefault()}>
          {submit}
        </button>
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
      </div>
    </form>
  );
}

export function Fault({ error }: { error: unknown }): JSX.Element | null {
  return error === undefined ? null : (
    <p class="note fault" role="alert">
      {messageOf(error)}
    </p>
  );
}

export interface FieldProps {
  name: string;
  label: string;
  hint?: string;
  type?: "text" | "password" | "number" | "date" | "url" | "checkbox";
  /** Values and their words. They make it a menu. */
  choices?: readonly (readonly [string, string])[];
  initial?: string;
  required?: boolean;
  min?: number;
  max?: number;
  step?: "any";
  onChange?: (value: string) => void;
}

export function Field({ label, hint, type = "text", choices, initial, onChange, ...rest }: FieldProps): JSX.Element {
  const id = useId();
  const shared = {
    ...rest,
    id,
    "aria-describedby": hint && `${id}-hint`,
    onChange: (event: { currentTarget: { value: string } }) => onChange?.(event.currentTarget.value),
  };
  // What the user has typed stays, even if the pool changes meanwhile.
  const [first] = useState(initial);
  const menu = useRef<HTMLSelectElement>(null);
  useLayoutEffect(() => {
    if (menu.current && first !== undefined) menu.current.value = first;
  }, [first]);
  return (
    <div class={type === "checkbox" ? "field tick" : "field"}>
      <label for={id}>{label}</label>
      {choices ? (
        <select {...shared} ref={menu}>
          {choices.map(([value, words]) => (
            <option value={value}>{words}</option>
          ))}
        </select>
      ) : type === "checkbox" ? (
        <input {...shared} type={type} value="true" defaultChecked={first === "true"} />
      ) : (
        <input {...shared} type={type} defaultValue={first} autocomplete="off" />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface DialogProps {
  /** The words on the button that opens it. */
  opener: string;
  about?: string;
  class?: string;
  title: string;
  children: (close: () => void) => ComponentChildren;
}

export function Dialog({ opener, about, class: look, title, children }: DialogProps): JSX.Element {
  const [isOpen, setIsOpen] = useState(false);
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), [isOpen]);
  return (
    <>
      <Action class={look} about={about} run={() => setIsOpen(true)}>
        {opener}
      </Action>
      {isOpen && (
        <dialog ref={dialog} aria-label={title} onClose={() => setIsOpen(false)}>
          <h2>{title}</h2>
          {children(() => dialog.current?.close())}
        </dialog>
      )}
    </>
  );
}

/** A button that opens a form, which closes once its work is done. */
export function Ask({ children, submit, run, ...dialog }: Omit<DialogProps, "children"> & FormProps): JSX.Element {
  return (
    <Dialog {...dialog}>
      {(close) => (
        <Form
          submit={submit}
          onCancel={close}
          run={async (values) => {
            await run(values);
            close();
          }}
        >
          {children}
        </Form>
      )}
    </Dialog>
  );
}

/** Hands the user a file. */
export function download(name: string, pieces: string[]): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(pieces, { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
