import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** A screen's heading. It takes the focus, so that a screen reader says where one has come. */
export function Title({ children }: { children: string }): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    document.title = `${children} – Matchprobe`;
    heading.current?.focus();
  }, [children]);
  return (
    <h1 ref={heading} tabIndex={-1}>
      {children}
    </h1>
  );
}
