// Reading from the server, for components.

import type { Pool } from "@v1/pool";
import { useEffect, useRef, useState } from "preact/hooks";

import { api, patiently, sleep } from "./client";

export interface Query<T> {
  data?: T;
  error?: unknown;
}

/**
 * Loads data, and loads it anew when `subject` changes. When only `version` changes, the old data stays
 * meanwhile, and many changes during one load cause just one more.
 */
export function useQuery<T>(load: (signal: AbortSignal) => Promise<T>, subject: string, version: unknown = 0): Query<T> {
  const [result, setResult] = useState<Query<T> & { subject?: string }>({});
  const refresh = useRef<() => void>();
  const latestLoad = useRef(load);
  latestLoad.current = load;

  useEffect(() => {
    const stop = new AbortController();
    let isLoading = false;
    let isStale = false;
    const catchUp = async () => {
      for (isLoading = true; isStale && !stop.signal.aborted; ) {
        isStale = false;
        const next = await patiently(() => latestLoad.current(stop.signal), stop.signal).then(
          (data) => ({ data }),
          (error: unknown) => ({ error }),
        );
        if (!stop.signal.aborted) setResult({ ...next, subject });
      }
      isLoading = false;
    };
    refresh.current = () => {
      isStale = true;
      if (!isLoading) void catchUp();
    };
    return () => stop.abort();
  }, [subject]);
  useEffect(() => refresh.current?.(), [subject, version]);

  return result.subject === subject ? result : {};
}

/** Counts up now and then. */
export function useTicks(milliseconds: number): number {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((before) => before + 1), milliseconds);
    return () => clearInterval(timer);
  }, [milliseconds]);
  return ticks;
}

function useIsVisible(): boolean {
  const [isVisible, setIsVisible] = useState(!document.hidden);
  useEffect(() => {
    const look = () => setIsVisible(!document.hidden);
    document.addEventListener("visibilitychange", look);
    return () => document.removeEventListener("visibilitychange", look);
  }, []);
  return isVisible;
}

// A watch is renewed this often, since a connection may die in silence.
const WATCH_MILLISECONDS = 20_000;

/** A pool, which follows every change. */
export function useLivePool(name: string): Query<Pool> {
  const [changes, setChanges] = useState(0);
  const query = useQuery(async (signal) => (await api.getPool({ name }, { signal })).pool!, name, changes);
  const seen = useRef(0n);
  seen.current = query.data?.revision ?? 0n;
  const uid = query.data?.uid;
  // A browser opens only six connections to a server, so hidden tabs give theirs up.
  const isVisible = useIsVisible();

  useEffect(() => {
    if (!uid || !isVisible) return;
    const stop = new AbortController();
    const lookAgain = () => setChanges((before) => before + 1);
    void (async () => {
      while (!stop.signal.aborted) {
        try {
          const options = { signal: stop.signal, timeoutMs: WATCH_MILLISECONDS };
          for await (const part of api.watchPool({ name, uid, afterRevision: seen.current }, options)) {
            if (!part.continues) lookAgain();
          }
        } catch {
          lookAgain(); // That finds out what is wrong, if anything is.
          await sleep(500);
        }
      }
    })();
    return () => stop.abort();
  }, [name, uid, isVisible]);

  return query;
}

/** The argument of long work. */
export interface Work {
  signal: AbortSignal;
  onProgress: (soFar: { trialsDone: number; trialsTotal: number }) => void;
}

export interface Job<T> extends Query<T> {
  isRunning: boolean;
  /** The share that is done, if that is known. */
  progress?: number;
  start: (work: (context: Work) => Promise<T>) => void;
  /** Also forgets the result. */
  cancel: () => void;
}

/** Long work that the user starts, and may cancel. Leaving the screen cancels it, unless it is a change. */
export function useJob<T>({ isChange = false } = {}): Job<T> {
  const [state, setState] = useState<Omit<Job<T>, "start" | "cancel">>({ isRunning: false });
  const running = useRef<AbortController>();
  useEffect(() => (isChange ? undefined : () => running.current?.abort()), [isChange]);

  const cancel = () => {
    running.current?.abort();
    setState({ isRunning: false });
  };
  const start: Job<T>["start"] = (work) => {
    running.current?.abort();
    const { signal } = (running.current = new AbortController());
    const update = (next: typeof state) => signal.aborted || setState(next);
    const onProgress: Work["onProgress"] = ({ trialsDone, trialsTotal }) =>
      update({ isRunning: true, progress: trialsTotal ? trialsDone / trialsTotal : undefined });
    update({ isRunning: true });
    patiently(() => work({ signal, onProgress }), signal).then(
      (data) => update({ isRunning: false, data }),
      (error: unknown) => update({ isRunning: false, error }),
    );
  };
  return { ...state, start, cancel };
}
