; ---- A tournament's rules. A subtree is a rank and a kind: 0 missing, 1 a 1,1-node, 2 any other node.
(define-fun subtree ((r Int) (k Int)) Bool
  (or (and (= r (- 1)) (= k 0)) (and (>= r 0) (= k 1)) (and (>= r (ite (= rise 0) (- 1) 0)) (= k 2))))
(define-fun diff ((d Int)) Int (ite (> d 3) 3 (ite (< d 0) 0 d)))
(define-fun root ((k Int) (fresh Bool)) Real (weight true (and fresh (> k 0)) 1 0 k 0))

; The root above a loses to the root above b, and becomes the node y.
(declare-const a Int) (declare-const ak Int)
(declare-const b Int) (declare-const bk Int)
(assert (and (subtree a ak) (subtree b bk)))
(define-fun y () Int (ite (= a b) (+ b 1) (ite (< a b) b (ite (< a (+ b rise)) a (+ b rise)))))
(define-fun yk () Int (ite (= a b) 1 2))
(define-fun loser () Real (weight false false (diff (- y a)) (diff (- y b)) ak bk))
(define-fun climb () Real (to_real (- y b)))

(echo "a node above two subtrees is a subtree, and no potential is negative")
(push 1) (assert (not (and (subtree y yk) (= per-rank 0.0) (>= loser 0.0) (>= (root ak false) 0.0) (>= (root ak true) 0.0))))
(check-sat) (pop 1)

(echo "disassembly: the bottom, a node of the path, and the root")
(push 1) (assert (not (and
  (disassembly-arises (- 1) 0 0 0 false false false) (<= 0.0 (disassembly-label (- 1) 0 0 0 false false false))
  (=> (disassembly-arises b bk bk 0 false false false) (let ((so-far (disassembly-label b bk bk 0 false false false))) (and
    (disassembly-arises y yk yk 0 false false false)
    (<= (+ so-far (- (root ak true) loser (* disassembly-slope climb))) (disassembly-label y yk yk 0 false false false))
    (<= (- so-far (root bk false)) disassembly-constant)))))))
(check-sat) (pop 1)

; ---- A delete-min. Every tree but the last winner ends as a loser, and the unfair ones are fewer than the ranks in use.
(define-fun unfair-extra () Real bucket-any)
(define-fun fair-loser () Real bucket-one-one)
(define-fun last-root () Real bucket-other)
(define-fun each-tree () Real (+ price-tree price-match fair-loser))
(define-fun at-the-end () Real (- (+ price-deletion last-root) price-match fair-loser unfair-extra))

(echo "matches: the charges cover every loser and the last root")
(push 1) (assert (not (and (<= loser (+ fair-loser (ite (= a b) 0.0 unfair-extra))) (<= (root ak false) last-root)
                           (<= 0.0 unfair-extra delete-min-slope))))
(check-sat) (pop 1)

(echo "delete-min: the empty heap, the bottom, a node of the path, and the root")
(push 1) (assert (not (and covers-no-tree
  (delete-min-arises (- 1) 0 0 0 false false false) (<= 0.0 (delete-min-label (- 1) 0 0 0 false false false))
  (=> (delete-min-arises b bk bk 0 false false false) (let ((so-far (delete-min-label b bk bk 0 false false false))) (and
    (delete-min-arises y yk yk 0 false false false)
    (<= (+ so-far (- each-tree loser) (* (- unfair-extra delete-min-slope) climb)) (delete-min-label y yk yk 0 false false false))
    (or (= bk 0) (<= (+ so-far (- at-the-end (root bk false))) delete-min-constant))))))))
(check-sat) (pop 1)

; ---- The size lemma. (least r) is 2^(r+1): the fewest items of a half tree whose child has rank r.
(declare-fun least (Int) Int)
(define-fun recurs ((r Int)) Bool (= (least (+ r 1)) (+ (least r) (least r))))

(echo "sizes: a half tree has as many items as the two that it splits into")
(push 1) (assert (and (recurs b) (>= (least a) 1) (>= (least b) 1) (=> (<= y a) (<= (least y) (least a)))))
(assert (> (least y) (+ (least a) (least b))))
(check-sat) (pop 1)

; ---- An insert or a meld plays one match, unless a heap is empty. One player in an insert has no child.
(declare-const plays Bool)
(define-fun match-change () Real (- (+ loser (root yk false)) (root ak false) (root bk false)))
(define-fun plays-in-insert () Bool (and plays (or (= ak 0) (= bk 0))))
(define-fun meld-matches () Real (ite plays 1.0 0.0))
(define-fun meld-change () Real (ite plays match-change 0.0))
(define-fun insert-matches () Real (ite plays-in-insert 1.0 0.0))
(define-fun insert-change () Real (+ (root 0 false) (ite plays-in-insert match-change 0.0)))
