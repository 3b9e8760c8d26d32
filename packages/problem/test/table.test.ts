import { InputError, seededRandom } from "@kantor/base";
import { expect, test } from "vitest";
import { cubicSpline } from "@kantor/numerics";
import { readTable } from "../src/table/read.ts";

test.each([2, 3, 4, 5, 30])("a spline through %i uneven points reproduces polynomials", (count) => {
  const random = seededRandom(count);
  const knots = Array.from({ length: count }, (_, k) => (k + 0.8 * random()) / count);
  const polynomial = (x) => [1, -2, 3, 5].slice(0, count).reduce((sum, c, power) => sum + c * x ** power, 0);
  const { at } = cubicSpline(knots, knots.map(polynomial));
  for (let x = 0; x <= 1; x += 0.013) expect(at(x)).toBeCloseTo(polynomial(x), 12);
});

const expected = [
  [-1, 0.5, 2],
  [4, 0.25, -1500],
];
const plain = "x,V\n-1,4\n0.5,0.25\n2,-1500\n";

test.each([
  ["commas", plain],
  ["a title with numbers, and a count", "Run 3 of 5\n3\n-1 4\n0.5 0.25\n2 -1500"],
  ["spaces and comments", "# x V\n  -1   4 # left\n\n 0.5\t2.5D-1\n2 -1.5e3"],
  [
    "a German spreadsheet",
    Buffer.from('Lauf für 3;\r\n;\r\nAbstand;Energie\r\n-1,0;4\r\n0,5;"0,25"\r\n2;-1500\r\n;\r\n', "latin1"),
  ],
  ["quoted decimal commas", '"-1","4"\n"0,5","0,25"\n"2","-1500"'],
  ["UTF-16", Buffer.from(`\ufeff${plain.replaceAll(",", "\t")}`, "utf16le")],
  ["descending order and pasted signs", "2, −1500\r0.5, 0.25\r−1, 4"],
])("%s", (_, content) => expect(readTable(content, "t.csv")).toEqual(expected));

test("columns go by number or header", () => {
  const text = "n,V,x\n1,4,-1\n2,0.25,0.5\n3,-1500,2";
  expect(readTable(text, "t.csv", { columns: ["3", "V"] })).toEqual(expected);
  expect(() => readTable(text, "t.csv")).toThrow(/t.csv:2: .*columns: \[1, 2\]/);
  expect(() => readTable(text, "t.csv", { columns: ["x", "v"] })).toThrow('Did you mean "V"');
});

test("the header tells which column is the coordinate", () => {
  expect(readTable("V,x\n4,-1\n0.25,0.5\n-1500,2", "t.csv", { coordinate: "x" })).toEqual(expected);
});

test("a comma that may group thousands needs the option", () => {
  expect(() => readTable("0;1,250\n1;2,500", "t.csv")).toThrow(/decimals or thousands/);
  expect(readTable("0;1,250\n1;2,500", "t.csv", { decimal: "comma" })[1]).toEqual([1.25, 2.5]);
});

test.each([
  ["0,1\n1,\n2,3", /:2: Column 2 is empty/],
  ["x,V\n0,\n1,2\n2,3", /:2: Column 2 is empty/],
  ["x,V\nNaN,1\n1,2\n2,3", /:2: Column 1 holds "NaN"/],
  ["0,1\n#DIV/0!,2\n2,3", /:2: Column 1 holds/],
  ["0,1\n1,NaN\n2,3", /:2: .*"NaN"/],
  ["0,1\n1,2\n1,3", /:3: .*repeated/],
  ["0,1\n2,2\n1,3\n4,4", /:3: .*out of order/],
  ["0;1.5\n1;2,5", /:2: .*one mark/],
  ["0,1\n1,2,5\n2,3", /:2: .*3 numbers/],
  ["0,1\n1,1e999", /too large/],
  ["x,V\n", /two rows/],
  ["PK\0\0\0\0", /not a text file/],
])("%j is refused", (text, message) => expect(() => readTable(text, "t.csv")).toThrow(message));

test("damaged tables give ascending finite numbers or an InputError", () => {
  const random = seededRandom(5);
  for (let trial = 0; trial < 2000; trial++) {
    const characters = [...plain];
    for (let k = 0; k < 3; k++)
      characters[Math.floor(random() * plain.length)] = '\n,;" .-e9#'[Math.floor(random() * 10)];
    let table;
    try {
      table = readTable(characters.join(""), "t.csv");
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      continue;
    }
    expect(table.flat().every(Number.isFinite) && table[0].every((x, k) => k === 0 || x > table[0][k - 1])).toBe(true);
  }
});
