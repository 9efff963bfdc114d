export enum ExitStatus {
  Success = 0,
  /** The firmware did not do what was asked of it. */
  Failure = 1,
  BadInput = 2,
}
