package dev.tollgate.sql.internal.parser;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.statement.TokenRange;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.regex.Pattern;
import net.sf.jsqlparser.parser.ASTNodeAccess;
import net.sf.jsqlparser.parser.Node;
import net.sf.jsqlparser.parser.Token;
import org.jspecify.annotations.Nullable;

/** Finds the tokens of the statement behind the nodes of the library's tree. */
final class TreePlaces {
    private static final Pattern PLACEHOLDER = Pattern.compile("n\\d+");

    private final SqlText sql;
    private final SqlSkeleton skeleton;

    TreePlaces(SqlText sql, SqlSkeleton skeleton) {
        this.sql = sql;
        this.skeleton = skeleton;
    }

    /** The token that a name of the tree stands for. */
    int token(@Nullable String placeholder) {
        if (!isName(placeholder)) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "A string or a keyword stands where the name of a table or an alias belongs."
                            + " Write the name as list_tables gives it.");
        }
        return Integer.parseInt(requireNonNull(placeholder).substring(1));
    }

    static boolean isName(@Nullable String placeholder) {
        return placeholder != null && PLACEHOLDER.matcher(placeholder).matches();
    }

    /** The tokens behind a node's first and last words. */
    TokenRange core(Object node) {
        Node place = place(node);
        return new TokenRange(at(place.jjtGetFirstToken()), at(place.jjtGetLastToken()));
    }

    /** The same without the first word, as what follows a sign has no place of its own. */
    TokenRange afterSign(Object signed) {
        Node place = place(signed);
        return new TokenRange(at(place.jjtGetFirstToken().next), at(place.jjtGetLastToken()));
    }

    /** From one node to another, with the tokens at either end that the parser was not shown. */
    TokenRange whole(Object firstNode, Object lastNode) {
        Token last = place(lastNode).jjtGetLastToken();
        int next = skeleton.tokenAt(last.beginColumn + last.image.length());
        boolean atEnd = last.beginColumn + last.image.length() >= skeleton.length();
        return new TokenRange(
                skeleton.firstSilentBefore(at(place(firstNode).jjtGetFirstToken())),
                atEnd ? sql.size() - 1 : Math.max(at(last), next - 1));
    }

    private int at(Token word) {
        return skeleton.tokenAt(word.beginColumn - 1);
    }

    private static Node place(Object node) {
        Node place = node instanceof ASTNodeAccess known ? known.getASTNode() : null;
        if (place == null || place.jjtGetFirstToken() == null || place.jjtGetLastToken() == null) {
            throw ParseTreeNodes.unknown(node.getClass().getSimpleName());
        }
        return place;
    }

    static boolean hasPlace(Object node) {
        return node instanceof ASTNodeAccess known && known.getASTNode() != null;
    }
}
