/** Source files with their right values: [the file's name, its text, the value or the refusal]. */
const ramp = Array.from({ length: 40 }, (_, k) => k + 1).join(", ");

export const TAPS = [
  // One array needs no name.
  ["h.h", "const int BL = 2;\nconst real64_T B[2] = {0.5, 1};", "1/2, 1"],
  ["h.py", "fs = 8000\nh = [1, 2]\nx = np.zeros((3, 3))\nplt.figure(figsize=(8, 4))", "1, 2"],
  ["h.py", "h = [1, 2]\ny = lfilter(h, 1, x)\nplt.axis([0, 1, 0, 1])", "1, 2"],
  ["h.m", "fs = 8000;\nh = [1 2];\ny = filter(h, 1, x);", "1, 2"],
  ["h.json", '{"fs": 8000, "low": {"taps": [1, 2]}}', "1, 2"],
  [
    "h.txt",
    "# name: fs\n# type: scalar\n8\n# name: h\n# type: matrix\n# rows: 1\n# columns: 2\n1 2",
    "1, 2",
  ],
  [
    "h.c",
    "float h[2] = {1, 2};\nfloat past[2] = {0};\nvoid f() { for (int i = 0; i < 2; i++) y += h[i] * past[i]; }",
    "1, 2",
  ],
  ["h.c", "float h[2] = {1, 2};\nvoid f() { arm_fir_init_f32(&s, 2, h, past, 8); }", "1, 2"],
  ["h.py", "a = [1, 2]\nb = [3, 4]\nn = 2", /2 variables: "a" and "b"/],
  ["h.py", "raw = np.array([1, 2])\ntaps = raw / raw.sum()", /2 variables: "raw" and "taps"/],
  ["h.py", "h = firwin(31, cutoff=[0.1, 0.2])", /"cutoff" is not read/],
  ["h.py", "h = np.convolve([1, 2], [1, 1])\ng = [3, 4]", /2 variables/],
  ["h.py", "a, b = [1, 2], [3, 4]", /no plain assignment/],
  ["h.py", "h = [1, 2], [3, 4]", /follows the array/],
  ["h.py", "h = [x / 4 for x in [1, 2, 1]]", /"x" is not a finite number/],

  // Paths.
  ["h.py#low", 'BANK = {"low": np.array([1, 3]) / 4, "high": [1, -1]}', "1/4, 3/4"],
  ['h.py#BANK["high"]', "BANK = {'low': [1, 3], 'high': [1, -1]}", "1, -1"],
  ["h.py#low", 'bank = {}\nbank["low"] = [1, 2]\nbank["high"] = [3, 4]', "1, 2"],
  ["h.py#b", "f = dict(b=[1, 2], a=[1, 3])", "1, 2"],
  ["h.py#48000", "H = {44100: (1, 2), 48000: (3, 4)}", "3, 4"],
  ["h.py#1.1", 'H = [("low", [1, 2]), ("high", [3, 4])]', "3, 4"],
  [
    "h.py#self.h",
    "class F:\n  def __init__(self):\n    self.h = [1, 2]\n    self.g = [3, 4]",
    "1, 2",
  ],
  ["h.py#low", "def low():\n  return [1, 2]\ndef high():\n  return [3, 4]", "1, 2"],
  ["h.py#lfilter.0", "y = lfilter([1, 2], [1, 3], x)", "1, 2"],
  ["h.js#b.taps", "export default { a: { taps: [1, 2] }, 'b': { taps: [3, 4] } };", "3, 4"],
  [
    "h.js#taps",
    "const f = { a: { taps: [1, 2] }, b: { taps: [3, 4] } };",
    /"f.a.taps" and "f.b.taps"/,
  ],
  ["h.js#1.k", "const all = [{ name: 'a', k: [1, 2] }, { name: 'b', k: [3, 4] }];", "3, 4"],
  ["h.js#g", "var h = [1, 2],\n  g = [3, 4];", "3, 4"],
  ["h.js#h", "const h = [1, 2];\nconst o = { h: [3, 4] };", "1, 2"],
  ["h.js", "define(function () {\n  var h = [1, 2];\n});", "1, 2"],
  ["h.ts", "class F { static readonly h: number[] = [1, 2]; n = 2 }", "1, 2"],
  [
    "h.hpp#b::h",
    "namespace a { float h[] = {1, 2}; }\nnamespace b { float h[] = {3, 4}; }",
    "3, 4",
  ],
  ["h.hpp#S.h", "struct S { static constexpr float h[2] = {1, 2}; int g[2]{3, 4}; };", "1, 2"],
  ["h.c#low.taps", "const Fir low = {.n = 2, .taps = {1, 2}}, high = {.taps = {3, 4}};", "1, 2"],
  ["h.c", `const Fir low = {40, {${ramp}}, 8000};`, ramp],
  ["h.c#h[1]", "const short h[2][2] = {{1, 2}, {3, 4}};", "3, 4"],
  ["h.c#h.2", "const short h[2][2] = {{1, 2}, {3, 4}};", /no item 2/],
  ["h.c#g", "int h[] = {1, 2}, g[] = {3, 4};", "3, 4"],
  ["h.rs#m::H", "mod m { pub const H: [i16; 2] = [1, -2]; }\nstatic H: &[u8] = &[3, 4];", "1, -2"],
  [
    "h.rs#taps",
    "fn f<'a>(x: &'a u8) { let s = Fir { taps: vec![0.5f32, 1_0.], past: [0.0; 2] }; }",
    "1/2, 10",
  ],

  ["h.js#box", "var all = { box: { factor: 1, k: [1, 2] }, edge: { k: [3, 4] } };", "1, 2"],
  [
    "h.hpp",
    "constexpr auto h = fir(std::array<float, 2>({1, 2}));",
    /pick its argument "#h.fir.0"/,
  ],
  ["h.hpp#h.fir.0", "constexpr auto h = fir(std::array<float, 2>({1, 2}));", "1, 2"],
  ["h.cpp#h", "const float S::h[2] = {1, 2};", "1, 2"],

  // Only the grammar knows what is a string or a comment.
  ["h.js", 'const r = /["`]/;\nconst h = [1, 2];\nconst s = `g = [3, 4] ${`x`}`;', "1, 2"],
  ["h.cpp", 'auto s = R"(\nfloat g[] = {3, 4};\n)";\nfloat h[] = {1, 2};', "1, 2"],
  ["h.rs", "/* /* */ const G: [u8; 2] = [3, 4]; */\nconst H: [u8; 2] = [1, 2];", "1, 2"],
  ["h.py", `'''g = [${ramp}]'''\nh = [${ramp}] # ]`, ramp],

  // Declarations.
  ["h.hpp", "alignas(32) static const std::array<float, 2> h{{1, 2}};", "1, 2"],
  ["h.hpp", "constexpr auto h = std::array<double, 2>{0.5, 1};", "1/2, 1"],
  ["h.hpp", "constexpr auto h = std::array<double, 3>{0.5, 1};", /declared with 3/],
  ["h.hpp", "auto h = std::to_array<float>({1, 2});", "1, 2"],
  ["h.hpp", "std::vector<float> h({1, 2});", "1, 2"],
  [
    "h.c",
    "alignas(sizeof(float)) __constant float h[2] __attribute__((aligned(4))) = {1, 2};",
    "1, 2",
  ],
  ["h.c", "DECLARE_ALIGNED(16, static const int16_t, h)[2] = {0xFFFF, 2};", "-1, 2"],
  ["h.c", "const float *h = (const float[]){1, 2};", "1, 2"],
  [
    "h.java",
    "package a;\npublic class A {\n  private static final double[] H = new double[] {0.5, 1d};\n  int n = 2;\n}",
    "1/2, 1",
  ],
  ["h.cs", "class A { static readonly float[] H = new[] { 0.5f, 1f }; }", "1/2, 1"],
  ["h.rs", "const H: [f32; 3] = [1.0, 2.0];", /declared with 3/],
  ["h.rs", "const H: [i32; 2] = [1 / 2, 2];", /drops the remainder/],

  // Complex pairs.
  [
    "h.h",
    "typedef struct { float re, im; } pair;\npair h[] = {{1, 2}, {3, 4}};",
    "1 + 2*i, 3 + 4*i",
  ],
  ["h.h", "kiss_fft_cpx h[2] = {{1, 2}, {3, 4}};", "1 + 2*i, 3 + 4*i"],
  [
    "h.h",
    "struct tap { int at; float gain; };\nstruct tap h[] = {{1, 2}, {3, 4}};",
    /one row or one column/,
  ],
  ["h.h", "std::array<std::complex<float>, 2> h = {{{1, 2}, {3, 4}}};", "1 + 2*i, 3 + 4*i"],
  [
    "h.h",
    "std::complex<float> h[] = {std::complex<float>(1, 2), CMPLX(3, 4)};",
    "1 + 2*i, 3 + 4*i",
  ],
  ["h.js", "const h = [{ re: 1, im: 2 }, { re: 3, im: 4 }];", "1 + 2*i, 3 + 4*i"],
  ["h.rs", "let h = [Complex::new(1.0, 2.0), Complex { re: 3.0, im: 4.0 }];", "1 + 2*i, 3 + 4*i"],

  // Words whose sign depends on the type.
  ["h.h", "const fractional h[] = {0xF800, 0x2000};", /"0xF800" may be negative.*int16_t/],
  ["h.h", "Word32 h[] = {0x0000F800, 0xF8000000};", /"0xF8000000" may be negative/],
  ["h.h", "#define H {0xF800, 0x2000}", /may be negative/],
  ["h.h", "0xF800, 0x2000", /may be negative/],
  ["h.h", "const Word16 h[] = {0x7800, -0x2000};", "30720, -8192"],
  ["h.h", "typedef short Word16;\nconst Word16 h[] = {0xF800, 0x2000};", "-2048, 8192"],
  ["h.h", "const opus_int16 h[] = {0xF800, 1};", "-2048, 1"],
  ["h.h", "const uint16_t h[] = {0xF800, 1};", "63488, 1"],
  ["h.h", "const Word16 h[] = {(short)0xF800, 1};", "-2048, 1"],

  // Arithmetic in an integer type.
  ["h.py", "h = np.array([200], dtype=np.uint8) * 2", /overflow/],
  ["h.py", "h = 2 * np.array([200, 1], dtype='uint8')", /overflow/],
  ["h.py", "h = -np.array([2, 1]).astype(np.uint8)", /overflow/],
  ["h.py", "h = [np.int8(100) * 2, 1]", /overflow/],
  ["h.m", "h = uint8([200 1]) * 2;", /overflow/],
  ["h.py", "h = np.array([100, 1], dtype=np.uint8) * 2", "200, 2"],
  ["h.py", "h = np.array([200, 1], dtype=np.uint8) * 2.0", "400, 2"],
  ["h.py", "h = [np.int8(100), 100 * 2]", "100, 200"],

  // Code that may change the array.
  ["h.py#a", 'K = {"a": np.array([1., 2])}\nK["a"] /= 3', /line 2: .* may change "K.a"/],
  [
    "h.py#a",
    'K = {}\nK["a"] = np.array([1., 2])\nfor k in K:\n  K[k] /= 3',
    /line 4: .* may change/,
  ],
  ["h.rs#k", "fn f() { let k = [1, 2]; let k = k.map(half); }", /set twice/],
  ["h.py", "h = [1, 2]\ndel h[0]", /may change/],
  ["h.js", "let h = [1, 2];\nfunction f() { h = scaled(h); }", /may change/],
  ["h.js", "const h = [1, 2];\nconst g = h.reverse();", /may change/],
  ["h.c", "void f() { float h[] = {1, 2};\n normalise(h); }", /line 2: .* may change "f.h"/],
  ["h.c", "void f() { float h[] = {1, 2}; }\nvoid g(float *h) { h[0] = 3; }", "1, 2"],
  ["h.cpp", "void f() { float h[] = {1, 2}; for (auto &v : h) v /= 3; }", /may change/],
  ["h.rs", "fn f() { let mut h = [1, 2]; h[0] *= 2; }", /may change/],

  ["h.txt", "Divide by 16\n\n1\n2", /line 1: .* may change the meaning/],
  ["h.txt", "4\n1 2 1", /line 1: "4" may be a divisor/],
];

export const IMAGES = [
  ["h.cpp", "Mat k = (cv::Mat_<float>(2, 3) << 1, 2, 3, 4, 5, 6) / 2;", "1/2 1 3/2; 2 5/2 3"],
  [
    "h.cpp",
    "void f() { Mat k = (Mat_<char>(2,2) << 1, -2,\n 3, 4);\n filter2D(a, b, -1, k); }",
    "1 -2; 3 4",
  ],
  ["h.cpp", "Mat k = (Mat_<uchar>(1, 2) << 1, 2) / 2;", /would be rounded/],
  ["h.cpp", "Mat k = (Mat_<float>(2, 2) << 1, 2, 3);", /3 entries do not fill/],
  ["h.hpp", "std::array<std::array<int, 3>, 2> k{{{1, 2, 3}, {4, 5, 6}}};", "1 2 3; 4 5 6"],
  ["h.py", "k = np.array([1, 2, 3, 4, 5, 6]).reshape((2, 3))", "1 2 3; 4 5 6"],
  ["h.py", "k = torch.tensor([1, 2, 3, 4]).float().view(1, 1, 2, -1)", "1 2; 3 4"],
  ["h.py", "k = torch.tensor([[[[1, 2], [3, 4]]]])", "1 2; 3 4"],
  ["h.py#bank.1", "bank = [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]", "5 6; 7 8"],
  ["h.rs", "let k = arr2(&[[1., 2.], [3., 4.]]);", "1 2; 3 4"],
  ["h.cs", "class A { float[,] k = {{1, 2}, {3, 4}}; }", "1 2; 3 4"],
  ["h.java", "class A { static int[][] k = new int[][] {{1, 2}, {3, 4}}; }", "1 2; 3 4"],
  ["h.conv", "CONV NORM\n1 2\n2 1", /line 1: "CONV NORM" may change the meaning/],
  ["h.conv", "CONV NONORM\n1 2\n2 1", "1 2; 2 1"],
  ["h.con", "3 2 8\n1 2 1\n1 2 1", /line 1: .* size and a divisor/],
];
