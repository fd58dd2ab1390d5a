// What wasm-bindgen makes of ../../wasm.rs.
declare module "rfexpo-page" {
  export function initSync(options: { module: WebAssembly.Module }): void;
  export class Desk {
    static empty(): Desk;
    put(name: string, bytes?: Uint8Array): void;
    set_today(year: number, month: number, day: number): void;
    call(method: string, route: string, body: string): {
      status: number;
      body: Uint8Array<ArrayBuffer>;
      written_name?: string;
      written_bytes?: Uint8Array;
      free(): void;
    };
  }
}
