import { render, type VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { currentAddress } from './address.js';
import { SIGNED_OUT, storedKey } from './client/key.js';
import { Header } from './header.js';
import { useLoad } from './hooks.js';
import { Waiting } from './parts/notices.js';
import { Route } from './routes.js';
import { loadSession, SessionContext } from './session.js';
import { SignIn } from './sign-in.js';

function App(): VNode {
  const [entry, setEntry] = useState<{ open: boolean; reason?: string }>({
    open: storedKey() !== null,
  });
  useEffect(() => {
    addEventListener(SIGNED_OUT, (event) =>
      setEntry({ open: false, reason: (event as CustomEvent<string>).detail }),
    );
  }, []);
  if (entry.open) return <Dashboard />;
  return <SignIn reason={entry.reason} onDone={() => setEntry({ open: true })} />;
}

function Dashboard(): VNode {
  const [visits, setVisits] = useState(0);
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    const follow = (): void => {
      setVisits((count) => count + 1);
      // As after loading a page, the keyboard and screen readers start from its top.
      main.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    };
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const { value: session, error } = useLoad(loadSession, []);
  const [section, id] = (currentAddress().path || 'advice').split('/');
  return (
    <SessionContext.Provider value={session}>
      <Header section={section} team={session?.team.name} />
      <main ref={main} tabIndex={-1}>
        {session ? <Route key={visits} section={section} id={id} /> : <Waiting error={error} />}
      </main>
    </SessionContext.Provider>
  );
}

render(<App />, document.getElementById('app') as HTMLElement);
