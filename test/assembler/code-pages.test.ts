import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { findByAnyReading, legible } from '../../assembler/src/code-pages';
import { decodeSource, decodeText, encodeText } from '../../assembler/src/text';

describe('code pages', () => {
  const texts = {
    'windows-1251': [
      'mov a,#1 ; задание',
      '; ТАЙМЕР И ПРЕРЫВАНИЯ',
      'db "Привет, мир!"',
      'printf("\\nОшибка №%d: «нет связи»");',
      '// Ініціалізація таймера, що дає затримку',
      '; режим 1, счёт до 10',
    ],
    gbk: ['; 流水灯', '// 延时', '; 中', '/* 定时器0初始化，方式1 */', '; 深圳 闫'],
    'windows-1252': ['; Größe', '; transição à direita', '; ¿qué? 25°C ±½', '; ÄÄÄÄÄÄÄÄÄ “ok”'],
  };
  for (const [encoding, lines] of Object.entries(texts)) {
    it(`knows ${encoding} by one line`, () => {
      for (const text of lines) assert.deepEqual(decodeSource(iconv.encode(text, encoding)), { text, encoding });
    });
  }

  it('takes no Big5, Shift-JIS or Korean for Cyrillic, and keeps their bytes', () => {
    const others = {
      big5: '; 設定計時器，顯示數字',
      shift_jis: '; タイマーの初期化と表示',
      'euc-kr': '; 타이머 초기화',
    };
    for (const [codePage, line] of Object.entries(others)) {
      const bytes = iconv.encode(line, codePage);
      const { text, encoding } = decodeSource(bytes);
      assert.notEqual(encoding, 'windows-1251');
      assert.deepEqual(Buffer.from(encodeText(text, encoding)), bytes);
    }
  });

  // The second bytes of 功 and 表 are backslashes, and GBK would swallow the one after "щит".
  const paths = [
    ['gbk', '实验\\流水灯.c'],
    ['windows-1251', 'щит\\я.c'],
    ['big5', '功能\\顯示.c'],
    ['shift_jis', '表示\\点滅.c'],
    ['euc-kr', '실험\\불.c'],
    ['windows-1250', 'cvičení\\světla.c'],
    ['windows-1252', 'Übung\\cœur.c'],
    ['utf8', 'задание/流水灯.c'],
  ];
  for (const [codePage, path] of paths) {
    it(`finds a path in ${codePage}, whatever the text around it was taken for`, () => {
      const bytes = iconv.encode(path, codePage);
      const beside = (text, encoding) =>
        decodeText(Buffer.concat([bytes, Buffer.from('\n'), iconv.encode(text.repeat(9), encoding)])).split('\n')[0];
      const readings = [
        bytes.toString('latin1'),
        beside('задержка ', 'windows-1251'),
        beside('延时函数 ', 'gbk'),
        beside('Größe ', 'windows-1252'),
        beside('задержка ', 'utf8'),
      ];
      for (const written of readings)
        assert.equal(
          findByAnyReading(written, (reading) => (reading === path ? reading : undefined)),
          path,
          written,
        );
    });
  }

  it('makes a name legible that was read a character for each byte, and leaves others alone', () => {
    for (const [codePage, name] of [
      ['gbk', '流水灯.c'],
      ['windows-1251', 'задание.c'],
      ['utf8', '灯.c'],
      ['latin1', 'Übung.c'],
    ]) {
      assert.equal(legible(iconv.encode(name, codePage).toString('latin1')), name);
      assert.equal(legible(name), name);
    }
  });
});
