export interface Logger {
  info(message: string, details?: object): void;
  warn(message: string, details?: object): void;
}
