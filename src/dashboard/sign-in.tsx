import type { TargetedSubmitEvent, VNode } from 'preact';
import { request } from './client/http.js';
import { storeKey } from './client/key.js';
import { useAction, useTitle } from './hooks.js';
import { Field } from './parts/field.js';

const HINT =
  'A team’s API key, or the admin key that the server printed when it first started and keeps ' +
  'in its data folder.';

export function SignIn({ reason, onDone }: { reason?: string; onDone: () => void }): VNode {
  useTitle('Sign in');
  const { error, run } = useAction();
  const submit = (event: TargetedSubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const key = String(form.get('key')).trim();
    run(async () => {
      if (!/^[!-~]+$/.test(key)) throw new Error('A key has no spaces or accents.');
      await request('GET', 'v1/teams/me', undefined, key);
      storeKey(key, form.has('remember'));
      onDone();
    });
  };
  const fault = error?.message ?? reason;
  return (
    <main class="sign-in">
      <form class="card" onSubmit={submit}>
        <h1 class="brand">
          <img src="assets/icon.svg" alt="" /> Reelsim
        </h1>
        <p class="quiet">From last night’s log to what your video cache should change.</p>
        <Field label="API key" hint={HINT} errors={fault ? [fault] : []}>
          {(control) => (
            <input {...control} name="key" type="password" autocomplete="off" required autofocus />
          )}
        </Field>
        <label class="check">
          <input type="checkbox" name="remember" /> Remember it on this device
        </label>
        <button class="primary">Sign in</button>
      </form>
    </main>
  );
}
