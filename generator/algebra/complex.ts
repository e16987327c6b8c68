import { Scalar } from "./scalar.ts";

/** A complex constant. */
export class Complex {
  static readonly ZERO = new Complex(Scalar.ZERO);
  static readonly ONE = new Complex(Scalar.ONE);
  static readonly I = new Complex(Scalar.ZERO, Scalar.ONE);

  constructor(
    readonly re: Scalar,
    readonly im: Scalar = Scalar.ZERO,
  ) {}

  get isReal(): boolean {
    return this.im.isZero;
  }

  get isZero(): boolean {
    return this.re.isZero && this.im.isZero;
  }

  equals(other: Complex): boolean {
    return this.re === other.re && this.im === other.im;
  }

  neg(): Complex {
    return new Complex(this.re.neg(), this.im.neg());
  }

  conjugate(): Complex {
    return new Complex(this.re, this.im.neg());
  }

  add(other: Complex): Complex {
    return new Complex(this.re.add(other.re), this.im.add(other.im));
  }

  scale(by: Scalar): Complex {
    return new Complex(this.re.mul(by), this.im.mul(by));
  }

  mul({ re, im }: Complex): Complex {
    return new Complex(this.re.mul(re).sub(this.im.mul(im)), this.re.mul(im).add(this.im.mul(re)));
  }

  /** |z|². */
  norm(): Scalar {
    return this.re.mul(this.re).add(this.im.mul(this.im));
  }

  inverse(): Complex {
    return this.conjugate().scale(this.norm().inverse());
  }

  /** An integer power, exact where this constant is. */
  pow(exponent: number): Complex {
    if (exponent < 0) return this.inverse().pow(-exponent);
    if (exponent === 0) return Complex.ONE;
    const half = this.pow(Math.floor(exponent / 2));
    return exponent % 2 === 0 ? half.mul(half) : half.mul(half).mul(this);
  }

  toString(): string {
    if (this.isReal) return String(this.re);
    const im = this.im.isUnit ? "i" : `${this.im.abs()}*i`;
    if (this.re.isZero) return this.im.isNegative ? `-${im}` : im;
    return `${this.re} ${this.im.isNegative ? "-" : "+"} ${im}`;
  }
}
