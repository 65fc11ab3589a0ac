package dev.tollgate.semantic.internal.context;

import dev.tollgate.internal.text.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.StopFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.en.PorterStemFilter;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.TieredMergePolicy;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteBuffersDirectory;

/**
 * Ranks texts against a question by BM25. It holds only heap, so it needs no closing. The one class that loads Lucene.
 * Not thread-safe.
 */
final class SearchRanker {
    /** Two clauses for each must stay within Lucene's 1,024. */
    private static final int MAX_TERMS = 500;

    private static final float TITLE_WEIGHT = 2;
    private static final CharArraySet STOP_WORDS = new CharArraySet(
            List.of(Resources.text(SearchRanker.class, "stop-words.txt").split("\\s+")), false);

    /** On a new JDK, Lucene warns that it lacks vector instructions, which ranking text does not use. */
    private static final java.util.logging.Logger VECTOR_LOG =
            java.util.logging.Logger.getLogger("org.apache.lucene.internal.vectorization");

    static {
        VECTOR_LOG.setLevel(java.util.logging.Level.SEVERE);
    }

    private final Analyzer analyzer = new Words();
    private final IndexWriter writer;

    SearchRanker() {
        try {
            writer = new IndexWriter(
                    new ByteBuffersDirectory(),
                    new IndexWriterConfig(analyzer)
                            .setMergeScheduler(new SerialMergeScheduler())
                            .setMergePolicy(new TieredMergePolicy().setForceMergeDeletesPctAllowed(0)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Adds a text, or replaces the one with this key. */
    void put(String key, String title, String body) {
        try {
            writer.updateDocument(
                    new Term("key", key),
                    List.of(
                            new StringField("key", key, Field.Store.YES),
                            new TextField("title", title, Field.Store.NO),
                            new TextField("body", body, Field.Store.NO)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void remove(String key) {
        try {
            writer.deleteDocuments(new Term("key", key));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Until this is called, the words of removed texts still sway the ranking of the others. */
    void purge() {
        try {
            writer.forceMergeDeletes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The keys of the texts that share a word with the question, the best first. */
    List<String> best(String question, int limit) {
        try (DirectoryReader reader = DirectoryReader.open(writer)) {
            BooleanQuery.Builder query = new BooleanQuery.Builder();
            for (String term : terms(question)) {
                query.add(new BoostQuery(new TermQuery(new Term("title", term)), TITLE_WEIGHT), Occur.SHOULD);
                query.add(new TermQuery(new Term("body", term)), Occur.SHOULD);
            }
            List<String> keys = new ArrayList<>();
            for (ScoreDoc hit : new IndexSearcher(reader).search(query.build(), limit).scoreDocs) {
                keys.add(reader.storedFields().document(hit.doc).get("key"));
            }
            return keys;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Set<String> terms(String question) throws IOException {
        Set<String> terms = new LinkedHashSet<>();
        try (TokenStream stream = analyzer.tokenStream("body", question)) {
            CharTermAttribute term = stream.addAttribute(CharTermAttribute.class);
            stream.reset();
            while (terms.size() < MAX_TERMS && stream.incrementToken()) {
                terms.add(term.toString());
            }
            stream.end();
        }
        return terms;
    }

    /** Splits snake_case and camelCase, and drops case, accents and English endings. */
    private static final class Words extends Analyzer {
        private static final int SPLITS = WordDelimiterGraphFilter.GENERATE_WORD_PARTS
                | WordDelimiterGraphFilter.GENERATE_NUMBER_PARTS
                | WordDelimiterGraphFilter.SPLIT_ON_CASE_CHANGE
                | WordDelimiterGraphFilter.SPLIT_ON_NUMERICS
                | WordDelimiterGraphFilter.STEM_ENGLISH_POSSESSIVE;

        @Override
        protected TokenStreamComponents createComponents(String field) {
            Tokenizer source = new StandardTokenizer();
            TokenStream words = new LowerCaseFilter(new WordDelimiterGraphFilter(source, SPLITS, null));
            return new TokenStreamComponents(
                    source, new PorterStemFilter(new StopFilter(new ASCIIFoldingFilter(words), STOP_WORDS)));
        }
    }
}
