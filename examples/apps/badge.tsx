import type { MouseEventHandler, ReactElement, ReactNode } from "react";

export interface BadgeProps {
  /** @minimum 0 @multipleOf 1 */
  count: number;
  children?: ReactNode;
  onClick?: MouseEventHandler<HTMLButtonElement>;
}

export function Badge({ count, children, onClick }: BadgeProps): ReactElement {
  return (
    <button onClick={onClick}>
      {children}
      {count > 0 && <sup>{count > 99 ? "99+" : count}</sup>}
    </button>
  );
}
