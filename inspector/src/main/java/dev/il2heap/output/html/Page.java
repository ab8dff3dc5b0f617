package dev.il2heap.output.html;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Joins the page's resources and its data into one file, which is allowed to load nothing. */
final class Page {
  private static final String D3 = "/META-INF/resources/webjars/d3-hierarchy/3.1.2/";
  private static final List<String> STYLES = List.of("theme.css", "page.css", "charts.css");
  private static final List<String> SCRIPTS =
      List.of(
          "dom.js",
          "table.js",
          "actions.js",
          "overview.js",
          "findings.js",
          "listings.js",
          "treemap.js",
          "colourings.js",
          "block.js",
          "map.js",
          "main.js");

  private Page() {}

  static String with(String data) {
    String style = joined(STYLES);
    String script =
        "'use strict';\n/* d3-hierarchy\n\n"
            + read(D3 + "LICENSE")
            + "*/\n"
            + read(D3 + "dist/d3-hierarchy.min.js")
            + joined(SCRIPTS);
    String policy =
        "default-src 'none'; base-uri 'none'; form-action 'none'; style-src "
            + hashOf(style)
            + "; script-src "
            + hashOf(script);
    Map<String, String> parts =
        Map.of("policy", policy, "style", style, "script", script, "data", data);
    // In one pass, since the data may itself hold a placeholder.
    return Pattern.compile("\\{\\{(\\w+)}}")
        .matcher(read("report.html"))
        .replaceAll(name -> Matcher.quoteReplacement(parts.get(name.group(1))));
  }

  private static String joined(List<String> resources) {
    return resources.stream().map(Page::read).collect(Collectors.joining("\n", "\n", ""));
  }

  /** A browser takes the hash after it has turned CRLF into LF. */
  private static String read(String resource) {
    try (InputStream in = Page.class.getResourceAsStream(resource)) {
      byte[] bytes = Objects.requireNonNull(in, resource).readAllBytes();
      return new String(bytes, StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hashOf(String text) {
    try {
      byte[] hash =
          MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(hash) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}
