package dev.il2heap.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.il2heap.analysis.Column;
import dev.il2heap.analysis.Table;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class PrinterTest {
  private static final String HOSTILE = "a\0\033[2J\n" + (char) 0xd800 + (char) 0x202e + "中\",";

  @Test
  void textIsAlignedAndSaysWhatWasCut() {
    List<String> lines = print(Format.TEXT, null, Collections.nCopies(30, "x")).lines().toList();
    assertThat(lines).hasSize(27).startsWith("address    bytes  text", "0xff     1.5 KiB  x");
    assertThat(lines.get(26)).startsWith("... and 5 more");
  }

  @Test
  void textCannotActOnATerminal() {
    assertThat(print(Format.TEXT, null, List.of(HOSTILE)))
        .contains("a\\u0000\\u001b[2J\\n\\ud800\\u202e中");
  }

  @Test
  void jsonKeepsEveryCharacter() throws IOException {
    String json = print(Format.JSON, null, List.of(HOSTILE));
    assertThat(new ObjectMapper().readTree(json).get(0).get("text").asText()).isEqualTo(HOSTILE);
    assertThat(json).contains("\"address\":\"0xff\",\"bytes\":1536").matches("\\p{ASCII}*");
  }

  @Test
  void noCellIsAFormula() {
    assertThat(
            print(Format.CSV, null, Arrays.asList("=1+1", " @x", "a;=b", "say \"hi\"", null))
                .lines()
                .skip(1))
        .containsExactly(
            "0xff,1536,'=1+1",
            "0xff,1536,' @x",
            "0xff,1536,\"a;=b\"",
            "0xff,1536,\"say \"\"hi\"\"\"",
            "0xff,1536,");
    assertThat(print(Format.TSV, null, List.of("-2\t3"))).endsWith("0xff\t1536\t'-2\\t3\n");
  }

  @Test
  void theLimitCutsEveryFormatAndOnlyTextHasOneByDefault() {
    List<String> texts = Collections.nCopies(40, "x");
    for (Format format : Format.values()) {
      assertThat(print(format, 2L, texts).split("0xff")).hasSize(3);
      assertThat(print(format, null, texts).split("0xff")).hasSize(format == Format.TEXT ? 26 : 41);
    }
    assertThat(print(Format.JSON, 0L, texts)).isEqualTo("[]\n");
  }

  private static String print(Format format, Long limit, List<String> texts) {
    StringWriter out = new StringWriter();
    List<Column> columns =
        List.of(Column.address("address"), Column.bytes("bytes"), Column.text("text"));
    new Printer(out, format, limit == null ? OptionalLong.empty() : OptionalLong.of(limit))
        .table(Table.of(columns, texts, (text, sink) -> sink.row(0xffL, 1536, text)));
    return out.toString();
  }
}
