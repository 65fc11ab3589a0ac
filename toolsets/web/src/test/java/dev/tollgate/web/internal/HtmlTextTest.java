package dev.tollgate.web.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HtmlTextTest {
    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '"', textBlock = """
            <h2> A <i>b </i></h2>c<br>d<script>x</script><p hidden>y               @ ## A *b*~~c~d
            <nav>x</nav><main>a&nbsp;<b></b>&lt;b 10<sup>3</sup></main>            @ a <b 10^3
            <a href='../x (1)'>a</a> <a href='javascript:x'>b</a> <a href=y></a>   @ [a](https://a.test/x%20%281%29) b
            <a href=/><img src=i.png alt=Logo></a><img src='data:,x'>              @ [![Logo](https://a.test/d/i.png)](https://a.test/)
            <ol start=9><li><p>a<li>b<ul><li>c<li></ul></ol>d                      @ 9. a~~10. b~    - c~~d
            a<blockquote><p>b<p>c</blockquote>d                                    @ a~~> b~>~> c~~d
            <pre><code class=language-py>if a:~~  ```</code></pre><code>`</code>   @ ````py~if a:~~  ```~````~~`` ` ``
            <table><tr><th>a<th>b<tr><td rowspan=2>1|2<td><p>x<p>y<tr><td></table> @ | a | b |~| --- | --- |~| 1\\|2 | x y |~| 1\\|2 | |
            <table><tr><td><h1>a</h1><td>b</table>                                 @ # a~~b
            """)
    void htmlBecomesMarkdown(String html, String markdown) {
        assertThat(convert(html.replace('~', '\n'), true)).isEqualTo(markdown.replace('~', '\n'));
    }

    @Test
    void permalinksAndCopyButtonsAreDropped() {
        assertThat(convert("<h1>a<a href=#a>¶</a></h1><pre>b<button>copy</button></pre>", false))
                .isEqualTo("a\n\nb");
    }

    @Test
    void textHasNoMarks() {
        assertThat(convert("<h1>a</h1><a href=x><b>b</b></a><ul><li><code>c</code></ul>", false))
                .isEqualTo("a\n\nb\n\n- c");
    }

    @Test
    void deepNestingKeepsItsText() {
        assertThat(convert("<div><ul><li>".repeat(2000) + "deep", true)).endsWith("deep");
    }

    @Test
    void textThatOutgrowsItsPageIsCut() {
        HtmlText.Result page =
                HtmlText.convert("<blockquote>".repeat(100) + "<pre>" + "a\n".repeat(1000), "", true, 1000);
        assertThat(page.cut()).isTrue();
        assertThat(page.text()).hasSizeLessThan(1500);
    }

    private static String convert(String html, boolean markdown) {
        return HtmlText.convert(html, "https://a.test/d/page", markdown, 100_000)
                .text();
    }
}
